import {
  type Check,
  checkBoolean,
  checkCount,
  checkFunction,
  checkString,
  checkText,
  oneOf,
  optionsOf,
  wrongType,
  wrongValue,
} from '../support/check';

const orValue =
  (allowed: unknown, check: Check): Check =>
  (value, name) => {
    if (value !== allowed) check(value, name);
  };

const withMethod =
  (method: string, expected: string): Check =>
  (value, name) => {
    const found = (value as Record<string, unknown> | null)?.[method];
    if (typeof found !== 'function') throw wrongType(name, expected, value);
  };

const checkMode = oneOf('emacs', 'vi', 'vi-command');

export function checkPrompt(value: unknown, name: string): void {
  if (typeof value === 'string') checkText(value, name);
  else if (typeof value !== 'function') throw wrongType(name, 'a string or a function', value);
}

export function checkCommandName(value: unknown, name: string): void {
  checkString(value, name);
  if (!/^[A-Za-z][\w-]{0,99}$/.test(value)) {
    throw wrongValue(name, 'made of letters, digits and hyphens, such as insert-date', value);
  }
}

function checkCommands(value: unknown, name: string): void {
  if (typeof value !== 'object' || value === null) throw wrongType(name, 'an object', value);
  for (const [command, action] of Object.entries(value)) {
    checkCommandName(command, `a name in ${name}`);
    checkFunction(action, `${name}.${command}`);
  }
}

function checkHeartbeat(value: unknown, name: string): void {
  optionsOf({ interval: checkCount, callback: checkFunction })(value, name);
  const { interval, callback } = value as Record<string, unknown>;
  checkFunction(callback, `${name}.callback`);
  if (interval === 0) throw wrongValue(`${name}.interval`, '1 or more', interval);
}

function checkMask(value: unknown, name: string): void {
  if (typeof value === 'boolean') return;
  if (typeof value !== 'string') throw wrongType(name, 'a boolean or a string', value);
  if (!/^\P{Cc}?$/u.test(value))
    throw wrongValue(name, 'one printable character, or an empty string', value);
}

function checkBooleanOrFunction(value: unknown, name: string): void {
  if (typeof value !== 'boolean' && typeof value !== 'function')
    throw wrongType(name, 'a boolean or a function', value);
}

const LINE_OPTIONS = {
  completer: orValue(null, checkFunction),
  isComplete: orValue(null, checkFunction),
  indent: orValue(null, checkFunction),
  highlight: orValue(null, checkFunction),
  hint: orValue(null, checkFunction),
  continuationPrompt: orValue(null, checkPrompt),
  rightPrompt: orValue(null, checkPrompt),
  status: orValue(null, checkPrompt),
  placeholder: orValue(null, checkText),
  eraseWhenDone: checkBoolean,
  onPaste: orValue(null, checkFunction),
  onEscape: orValue(null, checkFunction),
  completion: optionsOf({
    wordBreaks: checkText,
    specialPrefixes: checkText,
    append: checkText,
    fallback: checkBoolean,
    style: oneOf('complete', 'list', 'cycle', 'menu'),
    whileTyping: checkBooleanOrFunction,
    askAbove: checkCount,
    pager: checkBoolean,
  }),
};

export const checkEditorOptions = optionsOf({
  ...LINE_OPTIONS,
  name: checkText,
  input: withMethod('resume', 'a readable stream'),
  output: withMethod('write', 'a writable stream'),
  terminal: checkBoolean,
  tty: checkBoolean,
  history: optionsOf({
    file: checkText,
    format: checkString,
    maxEntries: checkCount,
    maxFileEntries: checkCount,
    auto: checkBoolean,
    minLength: checkCount,
    skipRepeats: checkBoolean,
    ignoreSpace: checkBoolean,
    removeDuplicates: checkBoolean,
    filter: checkFunction,
    shared: checkBoolean,
    expand: checkBoolean,
    comment: checkText,
    onError: checkFunction,
  }),
  keys: optionsOf({
    initFile: orValue(false, checkText),
    mode: checkMode,
    escapeTimeout: checkCount,
    commands: checkCommands,
  }),
  display: optionsOf({
    printAbove: checkBoolean,
    title: checkString,
    historyNumber: checkBoolean,
    bell: orValue(false, checkFunction),
    exportSize: checkBoolean,
  }),
  continueOnBackslash: checkBoolean,
  heartbeat: checkHeartbeat,
  onEndOfInput: orValue(false, checkFunction),
});

export const checkReadOptions = optionsOf({
  ...LINE_OPTIONS,
  initial: checkText,
  cursor: (value, name) =>
    (typeof value === 'number' ? checkCount : oneOf('start', 'end'))(value, name),
  selected: checkBoolean,
  mask: checkMask,
  mode: checkMode,
  record: checkBoolean,
  preempt: checkBoolean,
  signal: withMethod('addEventListener', 'an AbortSignal'),
});
