// Built into dist/register.js. NODE_OPTIONS loads that into every Node program, few of which prompt,
// so it only adds stand-ins, and the package is loaded when the program reaches for an Interface.
import { PENDING_REGISTER } from '../support/pending-register';

type Callable = (...args: unknown[]) => unknown;
type Readline = Record<'Interface' | 'createInterface', Callable>;
type Entries = { entry(name: string): unknown };

/** Loads the package. If that fails it returns undefined, and the program uses Node's readline. */
function register(): Entries | undefined {
  try {
    const entries = require('./load.js') as Entries;
    entries.entry('register');
    return entries;
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_ACCESS_DENIED')
      process.emitWarning(error as Error);
    return undefined;
  }
}

/**
 * Installs permanent stand-ins in a module, and returns a function that connects them to the real
 * ones. They are plain writable properties, so a program can mock, copy or freeze them.
 */
function addStandIns(exported: Readline, load: () => void): (real?: Readline) => void {
  let target = { Interface: exported.Interface, createInterface: exported.createInterface };
  // It takes its name from a property, which a bundler cannot change, since stack traces show it.
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is a constructor
  const { Interface } = {
    Interface: function (this: unknown, ...args: unknown[]): unknown {
      return new.target
        ? Reflect.construct(target.Interface, args, new.target)
        : Reflect.apply(target.Interface, this, args);
    },
  };
  function createInterface(...args: unknown[]): unknown {
    load();
    return target.createInterface(...args);
  }
  for (const [name, standIn] of Object.entries({ Interface, createInterface })) {
    const { length } = target[name as keyof Readline];
    Object.defineProperties(standIn, { name: { value: name }, length: { value: length } });
  }
  // Any use of the class, even reading its prototype, loads the package first.
  const traps = new Proxy(Reflect, { get: (_, trap: 'get') => (load(), Reflect[trap]) });
  const standIn = new Proxy(Interface, traps);
  Object.assign(exported, { Interface: standIn, createInterface });
  return (real = target) => {
    target = { Interface: real.Interface, createInterface: real.createInterface };
    Interface.prototype = real.Interface.prototype as object;
    Object.setPrototypeOf(Interface, Object.getPrototypeOf(real.Interface) as object);
    Reflect.set(Interface.prototype as object, 'constructor', standIn);
  };
}

function registerLater(): void {
  const readline = require('node:readline') as Readline & { promises: Readline };
  const { promises } = readline;
  const load = (): void => {
    const pending = connectors.splice(0);
    if (pending.length === 0) return;
    const entries = register();
    Reflect.deleteProperty(globalThis, PENDING_REGISTER);
    ['readline', 'promises'].forEach((name, index) =>
      pending[index]?.(entries?.entry(name) as Readline | undefined),
    );
  };
  const originals = { ...readline, promises: { ...promises } };
  const connectors = [readline, promises].map((exported) => addStandIns(exported, load));
  const value = Object.assign(load, { originals });
  Object.defineProperty(globalThis, PENDING_REGISTER, { value, configurable: true });
}

// Loading is deferred only if nothing has loaded `node:readline` yet, which only Node reports.
const { moduleLoadList } = process as { moduleLoadList?: string[] };
const isUntouched =
  moduleLoadList?.includes('NativeModule fs') && !moduleLoadList.includes('NativeModule readline');
const isAlone = !Object.keys(require.cache ?? {}).some((file) => file.endsWith('/dist/load.js'));
if (isUntouched && isAlone && !process.versions.bun && !process.versions.deno) registerLater();
else register();
