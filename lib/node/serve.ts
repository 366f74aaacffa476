import { Engine } from '../editor/engine';
import { editorFor } from '../editor/line-editor';
import type { EditorOptions } from '../editor/options';
import { libraryForTerminal } from '../native/select';
import type { Input } from '../terminal/streams';
import { Bridge } from './bridge';
import { current, internalsKnown, type Methods, type NodeInterface } from './node-internals';

export interface Service {
  options: EditorOptions;
  /** The program has said `terminal: true`. */
  declaredTerminal: boolean;
  /** The completer returns a promise, as against taking a callback. */
  promised?: boolean;
}

const bridges = new WeakMap<object, Bridge>();
const bridgeOfInput = new WeakMap<Input, Bridge>();
/** The engines of Interfaces that no library serves, made when first asked for. */
const idleEngines = new WeakMap<object, Engine>();

/** The bridge of an Interface that is open, if a library serves it. */
export function bridgeOf(rl: object): Bridge | undefined {
  const bridge = bridges.get(rl);
  return bridge?.engine.closed ? undefined : bridge;
}

export function backendOf(rl: object): Engine['backend'] {
  return bridges.get(rl)?.engine.backend ?? 'node';
}

export function engineOf(rl: NodeInterface): Engine {
  let engine = bridges.get(rl)?.engine ?? idleEngines.get(rl);
  if (!engine) idleEngines.set(rl, (engine = makeEngine(rl, {}, false)));
  return engine;
}

function makeEngine(rl: NodeInterface, options: EditorOptions, terminal: boolean): Engine {
  const send = (text: string): void => void current(rl, '_writeToOutput').call(rl, text);
  const streams = { input: rl.input, output: rl.output ?? undefined, terminal, send };
  const engine = new Engine(options, streams, editorFor);
  // This also marks it as an engine that does no reading of its own.
  engine.stepAside = () => {};
  return engine;
}

/** A pipe or a file is data, even if the output is a terminal or the program says that it is one. */
function isKeyboard(input: Input, declared: boolean): boolean {
  const isFile = 'bytesRead' in input && 'path' in input;
  return input.isTTY === true || (declared && input.fd !== 0 && !isFile);
}

/** Puts the library behind an Interface that Node has just built, if one can serve it. */
export function serve(rl: NodeInterface, service: Service): Bridge | undefined {
  const { input } = rl;
  if (!rl.terminal || !internalsKnown || !isKeyboard(input, service.declaredTerminal)) return;
  if (bridgeOfInput.get(input)?.engine.closed === false || !libraryForTerminal()) return;
  const engine = makeEngine(rl, service.options, true);
  if (!engine.library) return;
  // Node gives a dumb terminal an editor of its own, as a property of the instance.
  if (engine.screen.dumb && !('commands' in rl)) delete (rl as unknown as Methods)._ttyWrite;
  const bridge = new Bridge(rl, engine, service.promised === true);
  bridges.set(rl, bridge);
  bridgeOfInput.set(input, bridge);
  return bridge;
}
