// What an Interface needs once it has a terminal. A program that never prompts does not load it.
import { Engine } from '../editor/engine';
import type { LineEditor } from '../editor/line-editor';
import { isLibraryFree } from '../editor/turns';
import { libraryForTerminal } from '../native/select';
import { Bridge, type Service, streamsOf } from './bridge';
import type { NodeInterface } from './node-internals';

/** Nothing if there is no library, or another terminal has it. */
export function bridgeFor(rl: NodeInterface, service: Service): Bridge | undefined {
  if (!libraryForTerminal() || !isLibraryFree(rl.input)) return undefined;
  return new Bridge(rl, service);
}

export function editorFor(rl: NodeInterface, bridge: Bridge | undefined): LineEditor {
  const adapter = { stepAside() {}, close() {}, detach() {} };
  const engine = bridge?.engine ?? new Engine({}, streamsOf(rl, false), { adapter });
  return (require('../editor/line-editor') as typeof import('../editor/line-editor')).editorFor(
    engine,
  );
}
