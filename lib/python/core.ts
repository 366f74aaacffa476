import { EditorCore, type Profile, streamsOf } from '../editor/core';
import type { Options } from '../editor/options';
import type { Backend } from '../engine/engine';
import { selectLibrary } from '../engine/select';

/** The library that is loaded, even if stdio is piped, or `'node'` if there is none. */
export const backend: Backend = selectLibrary().library?.backend ?? 'node';

/** These options are explicit so that the user's rc file cannot change what the module returns. */
const OPTIONS: Options<void> = { history: { maxEntries: Infinity, expand: false, comment: '' } };

const AS_IN_CPYTHON: Profile = {
  beforeInitFile(engine) {
    engine.bind('\t', { command: 'self-insert' }, 'emacs');
    for (const keys of ['\x1b\t', '\x1b\x1b']) engine.bind(keys, { command: 'complete' }, 'emacs');
    // A program written for Python expects each pasted line from an `input` of its own.
    engine.parse('set enable-bracketed-paste off');
  },
  onHistorySize: (size, list) => list.limit(size >= 0 ? size : Infinity),
};

let core: EditorCore | undefined;

/** @internal Creates the editor at first use, so that an import leaves the input alone. */
export function theCore(): EditorCore {
  if (core) return core;
  core = new EditorCore(OPTIONS, streamsOf({}), AS_IN_CPYTHON);
  // The init file is read even with piped stdio, since its history-size limits the list.
  core.keymap.tryLoad();
  return core;
}
