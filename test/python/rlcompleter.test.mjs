import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Completer } from 'readline-native/python';

function matches(namespace, text) {
  const { complete } = new Completer(namespace);
  const found = [];
  for (let match; (match = complete(text, found.length)) !== null;) found.push(match);
  return found;
}

class Shape {
  side = 1;
  _cache = null;
  scale() {}
}
const names = {
  shape: new Shape(),
  nested: { deep: { größe: 1, 'not a name': 2, 0: 3 } },
  hidden: Object.assign(Object.create(null), { _one: 1, __two: 2 }),
  text: 'abc',
  parseInt: 'shadowed',
  nothing: null,
  long: new Array(1_000_000).fill(0),
  bytes: new Uint8Array(100_000_000),
};

for (const [text, expected] of [
  ['sha', ['shape']],
  ['whi', ['while ']],
  ['tru', ['true']],
  ['parse', ['parseFloat(', 'parseInt']],
  ['shape.s', ['shape.scale(', 'shape.side']],
  ['shape._', ['shape._cache']],
  ['nested.deep.g', ['nested.deep.größe']],
  ['nested.deep.no', []],
  ['hidden.', ['hidden._one']],
  ['hidden.__', ['hidden.__two']],
  ['text.toUp', ['text.toUpperCase(']],
  ['Math.ab', ['Math.abs(']],
  ['process.cw', ['process.cwd(']],
  ['Buffer.isB', ['Buffer.isBuffer(']],
  ['long.len', ['long.length']],
  ['bytes.len', ['bytes.length']],
  ['nothing.', []],
  ['unknown.a.b', []],
  ['.', []],
  ['shape..s', []],
  ['', ['\t']],
]) {
  test(`"${text}" completes to ${JSON.stringify(expected)}`, () =>
    assert.deepEqual(matches(names, text), expected));
}

test('names that begin with an underscore wait until one is typed', () => {
  const all = matches(names, 'shape.');
  assert.ok(all.includes('shape.side'));
  assert.deepEqual(
    all.filter((match) => match.includes('_')),
    [],
  );
});

test('no getter, call or trap runs', () => {
  const ran = [];
  const spy = (name) => () => void ran.push(name);
  const proxy = new Proxy({ inner: 1 }, new Proxy({}, { get: (_, trap) => spy(trap) }));
  const revoked = Proxy.revocable([], {});
  revoked.revoke();
  const namespace = {
    call: spy('call'),
    proxy,
    revoked: revoked.proxy,
    heir: Object.create(proxy, { own: { value: 1 } }),
    error: Object.defineProperty(new Error(), 'message', { get: spy('message') }),
    object: Object.defineProperty({}, 'lazy', { get: spy('lazy') }),
  };
  const expected = {
    'object.la': ['object.lazy'],
    'object.lazy.': [],
    'call().': [],
    prox: ['proxy'],
    'proxy.': [],
    'proxy.inner.': [],
    'revoked.': [],
    'heir.': ['heir.own'],
    'error.sta': ['error.stack'],
  };
  for (const [text, found] of Object.entries(expected))
    assert.deepEqual(matches(namespace, text), found, text);
  assert.deepEqual(matches(proxy, 'inn'), []);
  assert.deepEqual(ran, []);
});

test('the globals are the default, and a namespace must be an object', () => {
  assert.deepEqual(matches(undefined, 'JSO'), ['JSON']);
  assert.throws(() => new Completer('names'), { code: 'ERR_INVALID_ARG_TYPE' });
});
