// Built into dist/register.js. NODE_OPTIONS loads that into every Node program, few of which prompt,
// so it only sets traps, and the package is loaded when the program reaches for an Interface.
import { PENDING_REGISTER } from './copies';

type Readline = Record<'Interface' | 'createInterface', (...args: unknown[]) => unknown>;

function register(): void {
  try {
    (require('./load.js') as { entry(name: string): void }).entry('register');
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_ACCESS_DENIED')
      process.emitWarning(error as Error);
  }
}

/** Returns the two halves of taking the trap away, to run before and after `register`. */
function trap(exported: Readline, spring: () => void): () => () => void {
  const { Interface, createInterface } = exported;
  let create = createInterface;
  // A plain function, since test tools cannot mock an accessor.
  const standIn = (exported.createInterface = function createInterface(...args) {
    spring();
    return create(...args);
  });
  Object.defineProperty(exported, 'Interface', {
    get: () => (spring(), exported.Interface),
    set: (value: Readline['Interface']) => (spring(), (exported.Interface = value)),
  });
  return () => {
    const found = exported.createInterface;
    Object.defineProperty(exported, 'Interface', { value: Interface, writable: true });
    exported.createInterface = createInterface;
    return () => {
      create = exported.createInterface;
      if (found !== standIn) exported.createInterface = found;
    };
  };
}

function registerLater(): void {
  const globals = globalThis as Record<symbol, unknown>;
  const spring = (): void => {
    const restorers = traps.splice(0).map((remove) => remove());
    if (restorers.length === 0) return;
    register();
    delete globals[PENDING_REGISTER];
    for (const restore of restorers) restore();
  };
  const readline = require('node:readline') as Readline & { promises: Readline };
  const traps = [readline, readline.promises].map((exported) => trap(exported, spring));
  Object.defineProperty(globals, PENDING_REGISTER, { value: spring, configurable: true });
}

// What is loaded already may hold Node's own Interface, and other runtimes do not tell.
const { moduleLoadList } = process as { moduleLoadList?: string[] };
const isUntouched =
  moduleLoadList?.includes('NativeModule fs') && !moduleLoadList.includes('NativeModule readline');
const isAlone = !Object.keys(require.cache ?? {}).some((file) => file.endsWith('/dist/load.js'));
if (isUntouched && isAlone && !process.versions.bun && !process.versions.deno) registerLater();
else register();
