import type { CompletionOptions } from '../completion/types';
import type { LineState } from '../engine/engine';
import { wrongResult } from '../support/check';
import { isPlainAscii, LONG_TEXT } from '../terminal/text';
import type { Scene } from './layout';
import { type ContinuationPrompt, continuationPrompt, type Prompt, textFrom } from './prompts';

/** What a program can add to the look of a line. */
export interface Decorations<Editor> {
  /** Returns the same text with colour sequences added. */
  highlight?: ((text: string) => string) | null | undefined;
  /** Returns grey text to show after the cursor. Right accepts all of it, and Alt-F one word. */
  hint?: ((text: string, editor: Editor) => string | null | undefined) | null | undefined;
  /** The prompt of later lines. A function gets the line's number, from 2. */
  continuationPrompt?: ContinuationPrompt;
  /** Stands at the right end of the first row, while there is room. */
  rightPrompt?: Prompt | null | undefined;
  /** Rows to show below the text until the read ends. A function is called each time the line is drawn. */
  status?: string | ((editor: Editor) => string | null | undefined) | null | undefined;
  /** Grey text to show while the line is empty. No key inserts it. */
  placeholder?: string | null | undefined;
}

/** What the REPL adds. */
export interface SceneHooks {
  /** Gives one row to show below the text. */
  preview?: ((state: LineState) => { text: string; grey: boolean } | undefined) | undefined;
  /** Gives the index of a character to underline. */
  partnerOf?: ((text: string, cursor: number) => number | undefined) | undefined;
}

export interface SceneSettings extends Decorations<void>, SceneHooks {
  completion?: CompletionOptions | undefined;
  initial?: string | undefined;
  selected?: boolean | undefined;
  /** What stands for each character, if the text is secret. */
  mask?: string | undefined;
}

const LONGEST_HINT = 200;
const LONGEST_SEGMENTED = 1000;

function masked(text: string, mask: string): string {
  const isSimple = isPlainAscii(text) || text.length > LONGEST_SEGMENTED;
  return mask.repeat(
    isSimple
      ? text.replace(/[\udc00-\udfff]/g, '').length
      : [...new Intl.Segmenter().segment(text)].length,
  );
}

/** Adds the program's colours, hints, mask and prompts to the engine's line, and caches its answers. */
export class SceneMaker {
  /** Set while the completion menu is open. */
  menu: Scene['menu'];
  private selected: boolean;
  private colouredText: string | undefined;
  private coloured: string | undefined;
  private hintedText: string | undefined;
  private hint = '';

  constructor(private readonly settings: SceneSettings) {
    this.selected = Boolean(settings.selected && settings.initial);
  }

  /** Whether there is more to show than a prompt and plain text. */
  get isDecorated(): boolean {
    const { highlight, hint, rightPrompt, preview, mask, status, placeholder } = this.settings;
    const additions = [highlight, hint, rightPrompt, preview, status, placeholder, this.menu];
    return this.selected || mask !== undefined || additions.some(Boolean);
  }

  /** Whether the line may need more than one row, and so must wrap instead of scrolling sideways. */
  get wantsRows(): boolean {
    const { style, whileTyping } = this.settings.completion ?? {};
    return this.isDecorated || style === 'menu' || Boolean(whileTyping);
  }

  /** Returns whether the initial text was still selected. */
  deselect(): boolean {
    const { selected } = this;
    this.selected = false;
    return selected;
  }

  /** The hint has changed, though the text has not. */
  forgetHint(): void {
    this.hintedText = undefined;
  }

  /** What Right would insert. */
  hintFor({ text, cursor, searching }: LineState): string {
    const { hint, mask } = this.settings;
    const shown =
      cursor === text.length && !searching && !this.selected && text.length <= LONG_TEXT;
    if (!hint || mask !== undefined || !shown) return '';
    if (text !== this.hintedText) {
      const result: unknown = hint(text) ?? '';
      if (typeof result !== 'string') throw wrongResult('hint', 'a string or nothing', result);
      this.hint = result.replaceAll('\0', '');
      this.hintedText = text;
    }
    return this.hint;
  }

  /** The scene without calling the program, whose callbacks may be what has just failed. */
  plain(prompt: string, text: string, cursor = text.length): Scene {
    const { mask, continuationPrompt: given } = this.settings;
    const continuation = (): string => (typeof given === 'string' ? given : '... ');
    if (mask === undefined) return { prompt, continuation, text, cursor };
    return {
      prompt,
      continuation,
      text: masked(text, mask),
      cursor: masked(text.slice(0, cursor), mask).length,
    };
  }

  /** The line as it stays on the screen after Enter. */
  finished(prompt: string, text: string, cursor = text.length): Scene {
    const { rightPrompt } = this.settings;
    return {
      ...this.plain(prompt, text, cursor),
      continuation: (line) => continuationPrompt(this.settings.continuationPrompt, line),
      coloured: this.colour(text),
      rightPrompt: rightPrompt ? textFrom(rightPrompt, 'rightPrompt') : undefined,
    };
  }

  live(prompt: string, state: LineState): Scene {
    const { text, cursor, mark } = state;
    const scene = this.finished(prompt, text, state.blink ?? cursor);
    if (this.selected) scene.selection = [0, scene.text.length];
    scene.status = this.statusRows();
    scene.menu = this.menu;
    const placeholder = text === '' && !state.searching ? this.settings.placeholder : undefined;
    if (placeholder) scene.hint = placeholder;
    if (this.settings.mask !== undefined) return scene;
    if (state.regionActive) scene.selection = [Math.min(cursor, mark), Math.max(cursor, mark)];
    const hint = this.hintFor(state);
    const firstLine = hint.slice(0, LONGEST_HINT).split('\n', 1)[0];
    if (hint !== '') scene.hint = firstLine === hint ? hint : `${firstLine}…`;
    scene.footer = state.footer;
    if (state.searching || text.length > LONG_TEXT) return scene;
    const preview = this.menu ? undefined : this.settings.preview?.(state);
    if (preview) scene.footer ??= { ...preview, hasCursor: false };
    const partner = scene.selection ? undefined : this.settings.partnerOf?.(text, cursor);
    if (partner !== undefined) scene.selection = [partner, partner + 1, 'underlined'];
    return scene;
  }

  private statusRows(): string[] {
    const { status } = this.settings;
    const text: unknown = (typeof status === 'function' ? status() : status) ?? '';
    if (typeof text !== 'string') throw wrongResult('status', 'a string or nothing', text);
    return text === '' ? [] : text.split(/\r?\n/);
  }

  private colour(text: string): string | undefined {
    const { highlight, mask } = this.settings;
    if (!highlight || mask !== undefined || text.length > LONG_TEXT) return undefined;
    if (text !== this.colouredText) {
      const result: unknown = highlight(text);
      if (typeof result !== 'string') throw wrongResult('highlight', 'a string', result);
      this.coloured = result;
      this.colouredText = text;
    }
    return this.coloured;
  }
}
