import type { CompletionOptions } from '../completion/types';
import type { LineState } from '../engine/engine';
import { wrongResult } from '../support/check';
import { isPlainAscii, LONG_TEXT } from '../terminal/text';
import type { Scene } from './layout';
import { type ContinuationPrompt, continuationPrompt, type Prompt, textFrom } from './prompts';

/** Options that change how the line looks. */
export interface Decorations<Editor> {
  /** Returns the same text with colour sequences added. */
  highlight?: ((text: string) => string) | null | undefined;
  /** Returns grey text to show after the cursor. Right accepts all of it, and Alt-F one word. */
  hint?: ((text: string, editor: Editor) => string | null | undefined) | null | undefined;
  /** The prompt for lines after the first. A function receives the line number, starting at 2. */
  continuationPrompt?: ContinuationPrompt;
  /** A prompt at the right end of the first row. It is hidden when the text needs the space. */
  rightPrompt?: Prompt | null | undefined;
  /** Rows to show below the text until the read ends. A function is called on every redraw. */
  status?: string | ((editor: Editor) => string | null | undefined) | null | undefined;
  /** Grey text to show while the line is empty. No key inserts it. */
  placeholder?: string | null | undefined;
}

/** Extra decorations that the REPL uses. */
export interface SceneHooks {
  /** Returns one row to show below the text. */
  preview?: ((state: LineState) => { text: string; grey: boolean } | undefined) | undefined;
  /** Returns the index of a character to underline, such as a matching bracket. */
  partnerOf?: ((text: string, cursor: number) => number | undefined) | undefined;
}

export interface SceneSettings extends Decorations<void>, SceneHooks {
  completion?: CompletionOptions | undefined;
  initial?: string | undefined;
  selected?: boolean | undefined;
  /** The string shown in place of each character of a secret. */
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

/** Builds scenes from the engine's line and the decorations. Owns the highlight and hint caches. */
export class SceneMaker {
  /** Returns the completion menu's rows. It is set only while the menu is open. */
  menu: Scene['menu'];
  private selected: boolean;
  private colouredText: string | undefined;
  private coloured: string | undefined;
  private hintedText: string | undefined;
  private hint = '';

  constructor(private readonly settings: SceneSettings) {
    this.selected = Boolean(settings.selected && settings.initial);
  }

  /** True if there is more to show than a prompt and plain text. */
  get isDecorated(): boolean {
    const { highlight, hint, rightPrompt, preview, mask, status, placeholder } = this.settings;
    const additions = [highlight, hint, rightPrompt, preview, status, placeholder, this.menu];
    return this.selected || mask !== undefined || additions.some(Boolean);
  }

  /** True if the line may need several rows, so it must soft-wrap instead of scrolling sideways. */
  get wantsRows(): boolean {
    const { style, whileTyping } = this.settings.completion ?? {};
    return this.isDecorated || style === 'menu' || Boolean(whileTyping);
  }

  /** Deselects the initial text. Returns whether it was selected. */
  deselect(): boolean {
    const { selected } = this;
    this.selected = false;
    return selected;
  }

  /** Invalidates the cached hint, for when the hint changes but the text does not. */
  forgetHint(): void {
    this.hintedText = undefined;
  }

  /** Returns the hint that the Right key would insert, or '' if there is none. */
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

  /** Returns a scene without calling the program's callbacks, since one may have just thrown. */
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

  /** Returns the scene that stays on the screen after Enter. */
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
