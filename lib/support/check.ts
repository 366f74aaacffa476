import { inspect } from 'node:util';
import { codedError } from './errors';

/** Throws a coded error that names `name` unless `value` is acceptable. */
export type Check = (value: unknown, name: string) => void;

function describeValue(value: unknown): string {
  return inspect(value, {
    depth: 0,
    maxStringLength: 40,
    maxArrayLength: 3,
    breakLength: Infinity,
  });
}

export function wrongType(name: string, expected: string, value: unknown): Error {
  const message = `${name} must be ${expected}; got ${describeValue(value)}`;
  return codedError('ERR_INVALID_ARG_TYPE', message);
}

export function wrongValue(name: string, expected: string, value: unknown): Error {
  const message = `${name} must be ${expected}; got ${describeValue(value)}`;
  return codedError('ERR_INVALID_ARG_VALUE', message);
}

export function wrongResult(name: string, expected: string, value: unknown): Error {
  const message = `${name} must return ${expected}; got ${describeValue(value)}`;
  return codedError('ERR_INVALID_RETURN_VALUE', message);
}

export function checkString(value: unknown, name: string): asserts value is string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
}

/** Checks a string that will be passed to C, where a NUL would truncate it. */
export function checkText(value: unknown, name: string): asserts value is string {
  checkString(value, name);
  if (value.includes('\0')) throw wrongValue(name, 'a string without NUL characters', value);
}

export function checkBoolean(value: unknown, name: string): asserts value is boolean {
  if (typeof value !== 'boolean') throw wrongType(name, 'a boolean', value);
}

export function checkFunction(value: unknown, name: string): void {
  if (typeof value !== 'function') throw wrongType(name, 'a function', value);
}

/** Checks for a whole number from 0 up, or Infinity. */
export function checkCount(value: unknown, name: string): asserts value is number {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (value < 0 || Math.floor(value) !== value) {
    throw wrongValue(name, 'a whole number, 0 or more', value);
  }
}

export function oneOf(...choices: readonly unknown[]): Check {
  return (value, name) => {
    if (choices.includes(value)) return;
    throw wrongValue(name, `one of ${choices.map(describeValue).join(', ')}`, value);
  };
}

export function arrayOf(check: Check): Check {
  return (value, name) => {
    if (!Array.isArray(value)) throw wrongType(name, 'an array', value);
    for (let index = 0; index < value.length; index++) check(value[index], `${name}[${index}]`);
  };
}

/**
 * Returns a check for an options object. Each field is optional, and an unknown name is an error.
 */
export function optionsOf(fields: Readonly<Record<string, Check>>): Check {
  return (value, name) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      throw wrongType(name, 'an object', value);
    }
    for (const [key, field] of Object.entries(value)) {
      const check = Object.hasOwn(fields, key) ? fields[key] : undefined;
      if (!check) {
        const known = Object.keys(fields).join(', ');
        throw codedError('ERR_INVALID_ARG_VALUE', `${name}.${key} is unknown; use one of ${known}`);
      }
      if (field !== undefined) check(field, `${name}.${key}`);
    }
  };
}

export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}
