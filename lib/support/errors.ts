import { types } from 'node:util';

const CODES = [
  'ABORT_ERR',
  'ERR_BUSY',
  'ERR_END_OF_INPUT',
  'ERR_HISTORY_BINARY',
  'ERR_HISTORY_EXPANSION',
  'ERR_HISTORY_LOCKED',
  'ERR_HISTORY_TOO_LARGE',
  'ERR_INTERRUPTED',
  'ERR_NO_TERMINAL',
  'ERR_INVALID_ARG_TYPE',
  'ERR_INVALID_ARG_VALUE',
  'ERR_INVALID_RETURN_VALUE',
  'ERR_LINE_TOO_LONG',
  'ERR_NO_LIBRARY',
  'ERR_NOT_READING',
  'ERR_UNSUPPORTED',
  'ERR_USE_AFTER_CLOSE',
] as const;

/** The codes of the package's own errors. A system error keeps its own code, such as `ENOENT`. */
export type ErrorCode = (typeof CODES)[number];

/** An error of the package, with its `code`. */
export type CodedError<Code extends ErrorCode = ErrorCode> = Error & { code: Code };

/**
 * Returns whether a caught value is an error with one of the package's codes, or with the given
 * `code`.
 */
export function isReadlineError<Code extends ErrorCode = ErrorCode>(
  error: unknown,
  code?: Code,
): error is CodedError<Code> {
  const found = types.isNativeError(error) ? codeOf(error) : undefined;
  return CODES.some((each) => each === found) && (code === undefined || code === found);
}

/** Makes an error as Node does: a built-in class with a stable `code`. */
export function codedError(code: ErrorCode, message: string, cause?: unknown): CodedError {
  const Class = code.startsWith('ERR_INVALID_') ? TypeError : Error;
  const error = Object.assign(new Class(message, cause === undefined ? {} : { cause }), { code });
  if (code === 'ABORT_ERR') error.name = 'AbortError';
  Error.captureStackTrace(error, codedError);
  return error;
}

/** Returns the `code` of a caught value, if it has one. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
