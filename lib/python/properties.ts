// This file inspects objects without running any of the program's code.
import { types } from 'node:util';

/** The own names of a longer array or string are not listed, since each index would be one. */
const LONGEST_LISTED = 10_000;

/** Node defines these two globals as getters, so their values are listed here. */
const NODE_GLOBALS = new Map<string, unknown>([
  ['process', process],
  ['Buffer', Buffer],
]);

/** Yields the value as an object and then its prototypes, stopping before the first proxy. */
function* chainOf(value: unknown): Generator<object> {
  let holder = value === undefined || value === null ? null : (Object(value) as object);
  while (holder !== null && !types.isProxy(holder)) {
    yield holder;
    holder = Reflect.getPrototypeOf(holder);
  }
}

function ownValue(holder: object, name: string): unknown {
  try {
    // V8 formats an error's stack when it is first looked at, which can call getters.
    if (name === 'stack' && !Object.prototype.propertyIsEnumerable.call(holder, name))
      return undefined;
    const descriptor = Reflect.getOwnPropertyDescriptor(holder, name);
    if (descriptor && Object.hasOwn(descriptor, 'value')) return descriptor.value;
    return holder === globalThis ? NODE_GLOBALS.get(name) : undefined;
  } catch {
    // Reading an export throws if its module has not yet run.
    return undefined;
  }
}

function ownNames(holder: object): string[] {
  if (types.isTypedArray(holder)) return [];
  const isIndexed = Array.isArray(holder) || types.isStringObject(holder);
  const isLong = isIndexed && (ownValue(holder, 'length') as number) > LONGEST_LISTED;
  return isLong ? ['length'] : Object.getOwnPropertyNames(holder);
}

/**
 * Returns the value's own and inherited properties whose names are `wanted`. A getter's value is
 * undefined.
 */
export function propertiesOf(
  value: unknown,
  wanted: (name: string) => boolean,
): Map<string, unknown> {
  const found = new Map<string, unknown>();
  for (const holder of chainOf(value)) {
    for (const name of ownNames(holder)) {
      if (wanted(name) && !found.has(name)) found.set(name, ownValue(holder, name));
    }
  }
  return found;
}
