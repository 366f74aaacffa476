import type { Runtime, Session } from 'node:inspector';

/** This limit is how long each key is delayed while the line holds an endless loop. */
const TIME_LIMIT_MS = 100;
/** The name of a temporary global function, through which the inspector passes back a value. */
const RECEIVER_NAME = 'readline-native preview';
/** These errors mean only that the code is unfinished, or would have had a side effect. */
const UNINTERESTING = /^(?:Eval|Syntax|Reference)Error$/;

/** On the main thread the inspector answers before `post` returns. */
function ask<Result>(session: Session, method: string, parameters: object): Result | undefined {
  let answer: Result | undefined;
  session.post(
    method,
    parameters,
    (error, result) => (answer = error ? undefined : (result as Result)),
  );
  return answer;
}

function valueOf(
  session: Session,
  { objectId, unserializableValue, value }: Runtime.RemoteObject,
  context: object,
): unknown {
  if (unserializableValue?.endsWith('n')) return BigInt(unserializableValue.slice(0, -1));
  if (objectId === undefined) return unserializableValue ? Number(unserializableValue) : value;
  let received: unknown;
  const receive = (object: unknown): void => void (received = object);
  Object.defineProperty(context, RECEIVER_NAME, { value: receive, configurable: true });
  // This function names no global, since the code in a REPL may have overwritten any.
  const functionDeclaration = `function (value) { (function () { return this })()['${RECEIVER_NAME}'](value) }`;
  ask(session, 'Runtime.callFunctionOn', {
    functionDeclaration,
    objectId,
    arguments: [{ objectId }],
  });
  Reflect.deleteProperty(context, RECEIVER_NAME);
  return received;
}

/** Returns the code's result or exception, or undefined if it has a side effect or times out. */
export function evaluateQuietly(
  expression: string,
  context: object,
  contextId: unknown,
): { value: unknown } | undefined {
  let session: Session | undefined;
  try {
    session = new (require('node:inspector') as typeof import('node:inspector')).Session();
    session.connect();
    const limits = { throwOnSideEffect: true, timeout: TIME_LIMIT_MS };
    const answer = ask<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', {
      expression,
      contextId,
      ...limits,
    });
    if (!answer || (answer.exceptionDetails && UNINTERESTING.test(answer.result.className ?? '')))
      return undefined;
    return { value: valueOf(session, answer.result, context) };
  } catch {
    // Node may have been built without the inspector, or be denied it.
    return undefined;
  } finally {
    session?.disconnect();
  }
}
