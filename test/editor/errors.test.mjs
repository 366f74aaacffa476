import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isReadlineError, LineEditor } from 'readline-native/editor';
import * as history from 'readline-native/history';

test("isReadlineError knows the package's errors, by any code or by one", () => {
  assert.throws(
    () => new LineEditor({ completer: 42 }),
    (error) =>
      isReadlineError(error) &&
      history.isReadlineError(error, 'ERR_INVALID_ARG_TYPE') &&
      !isReadlineError(error, 'ERR_INTERRUPTED'),
  );
});

test('isReadlineError refuses any other value', () => {
  const foreign = Object.assign(new Error('no such file'), { code: 'ENOENT' });
  for (const value of [foreign, new Error('no code'), { code: 'ERR_BUSY' }, 'ERR_BUSY', null])
    assert.equal(isReadlineError(value), false);
});
