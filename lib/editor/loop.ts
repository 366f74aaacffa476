import { inspect } from 'node:util';
import type { Prompt } from '../display/prompts';
import { checkBoolean, checkFunction, wrongType } from '../support/check';
import { messageOf } from '../support/errors';
import { visible } from '../terminal/text';
import { checkPrompt } from './check-options';
import { type EditorOptions, LineEditor } from './line-editor';

/** The options of `runLoop`: those of a `LineEditor`, and three more. */
export interface LoopOptions extends EditorOptions {
  /**
   * Is called with each text that is not blank. If it throws, the error is printed and the loop
   * continues.
   */
  evaluate: (text: string, editor: LineEditor) => unknown;
  /** The prompt for each text. The default is `'> '`. */
  prompt?: Prompt | undefined;
  /**
   * Whether results are printed (the default), or a function that returns the text for a result.
   */
  print?: boolean | ((result: unknown) => string | undefined) | undefined;
}

const describe = (result: unknown): string =>
  typeof result === 'string' ? visible(result, '\n\t') : inspect(result);

/** Reads, evaluates and prints until the end of input, or until the editor is closed. */
export async function runLoop(options: LoopOptions): Promise<void> {
  if (typeof options !== 'object' || options === null)
    throw wrongType('options', 'an object', options);
  const { evaluate, prompt = '> ', print = true, ...editorOptions } = options;
  checkFunction(evaluate, 'options.evaluate');
  checkPrompt(prompt, 'options.prompt');
  if (typeof print !== 'function') checkBoolean(print, 'options.print');
  const format = print === true ? describe : print;
  const editor = new LineEditor(editorOptions);
  try {
    for await (const text of editor.lines(prompt)) {
      if (text.trim() === '') continue;
      let shown: string | undefined;
      try {
        const result = await evaluate(text, editor);
        if (format && result !== undefined) shown = format(result);
      } catch (error) {
        shown = `Error: ${describe(messageOf(error))}`;
      }
      if (shown !== undefined && !editor.closed) editor.print(shown);
    }
  } finally {
    editor.close();
  }
}
