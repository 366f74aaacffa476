// What an Interface needs once it has a terminal. A program that never prompts does not load it.
import { Engine } from '../editor/engine';
import type { LineEditor } from '../editor/line-editor';
import { isLibraryFree } from '../editor/turns';
import { libraryForTerminal } from '../native/select';
import { Bridge, type Service, streamsOf } from './bridge';
import type { Methods, NodeInterface } from './node-internals';

/** Nothing if there is no library, or another terminal has it. */
export function bridgeFor(rl: NodeInterface, service: Service): Bridge | undefined {
  if (!libraryForTerminal() || !isLibraryFree(rl.input)) return undefined;
  const bridge = new Bridge(rl, service);
  // Node gives a dumb terminal an editor of its own, as a property of the instance.
  if (bridge.engine.terminal.screen.dumb && !service.evaluator)
    delete (rl as unknown as Methods)._ttyWrite;
  return bridge;
}

export function editorFor(rl: NodeInterface, bridge: Bridge | undefined): LineEditor {
  const adapter = { stepAside() {}, close() {}, detach() {} };
  const engine = bridge?.engine ?? new Engine({}, streamsOf(rl, false), { adapter });
  return (require('../editor/line-editor') as typeof import('../editor/line-editor')).editorFor(
    engine,
  );
}
