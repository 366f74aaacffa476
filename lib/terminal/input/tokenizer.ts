// The bytes from the terminal become keys and pastes here, which then wait in key-queue.ts.
import { CSI, PASTE_END, PASTE_START } from '../sequences';
import { WholeCharacters } from '../utf8';
import { ENCODED_KEY, ordinaryKey } from './key-encodings';
import * as reports from './reports';
import { ControlKeys, REMOTE_KEYS } from './special-keys';

export type InputToken =
  /** `final` is true if the keys end in an ESC whose wait for more is over. */
  | { kind: 'keys'; text: string; final?: boolean }
  | { kind: 'paste'; text: string }
  /** The ESC before this was not a key, but the start of a sequence that came late. */
  | { kind: 'retraction' }
  /** A paste was too long for a line, and has been dropped. */
  | { kind: 'overflow' };

const OPENER = /[\x1b\x90\x98\x9b\x9d-\x9f]/g;
/** Whole characters, or one of the controls that a terminal in 8-bit mode sends as a single byte. */
const EIGHT_BIT =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x90\x98\x9b-\x9f])/g;
/** Cursor keys, function keys and paste markers, which nobody types letter by letter after an ESC. */
const LATE_KEY = new RegExp(String.raw`${CSI}(?:[\d;]+~|(?:1;\d+)?[A-DFHZ])|\x1bO[A-D]$`, 'y');

/**
 * How long to wait for the rest of input that may be typing, is likely a report, or must continue.
 */
const [BRIEF_MS, LIKELY_MS, SURE_MS] = [50, 250, 3000];
/** How long the rest of a sequence is still recognised, after its start was passed on as keys. */
const LATE_MS = 1000;
/** The kernel cuts a long paste into chunks, so a tab can end one of this length and still be text. */
const LONG_CHUNK = 1000;

/** Returns whether the tab at this index of a chunk is text, and not the Tab key. */
export type TabRule = (chunk: string, index: number) => boolean;

/** Node's rule: a tab with more input behind it in its chunk is text. After ESC it is the key Alt-Tab. */
export function isPastedTab(chunk: string, index: number): boolean {
  return chunk[index - 1] !== '\x1b' && (index < chunk.length - 1 || index >= LONG_CHUNK);
}

function textOf(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes('\ufffd')) return text;
  const mended = bytes
    .toString('latin1')
    .replace(EIGHT_BIT, (whole, control) => (control ? `\xc2${whole}` : whole));
  return Buffer.from(mended, 'latin1').toString();
}

/**
 * Cuts a terminal's input into keys and pastes, and drops its replies and reports. It owns all
 * unfinished input: half a character, half an escape sequence, or a paste whose end has not come.
 */
export class KeyTokenizer {
  /** The rules of the line that is being read. */
  rules = {
    controls: ControlKeys.for(REMOTE_KEYS, false),
    isBound: (() => false) as (keys: string) => boolean,
    longestPaste: 1 << 24,
  };
  /** A line feed this many milliseconds after a carriage return belongs to it. */
  crlfDelay = 100;

  private readonly characters = new WholeCharacters();
  private arrivedAt = 0;
  private afterReturn = false;
  /** `parts` is absent once the paste is being dropped. */
  private paste: { parts?: string[]; length: number; interrupted: boolean } | undefined;
  /** Input is dropped until a report's string ends, or until a flood pauses. */
  private skipping: 'string' | 'flood' | undefined;
  /** The start of a sequence, which waits for the rest. */
  private held = '';
  private heldFor = Infinity;
  /** The start of a sequence that was passed on as keys, because the rest did not come in time. */
  private lead = { text: '', until: 0 };

  constructor(private readonly emit: (token: InputToken) => void) {}

  get isIdle(): boolean {
    return this.held === '' && !this.paste && !this.skipping && !this.characters.isMidCharacter;
  }

  get isInPaste(): boolean {
    return this.paste !== undefined;
  }

  /** Returns whether a plain key may skip the tokenizer. If so, the key counts as read. */
  allowsBypass(): boolean {
    if (!this.isIdle || this.lead.text !== '') return false;
    this.afterReturn = false;
    return true;
  }

  /** Returns when `expire` is due. */
  deadline(escapeTimeout: () => number): number {
    const { paste, skipping, held } = this;
    // A pause after Ctrl-C shows that a person pressed it, to get out of a paste with no end marker.
    if (paste) return this.arrivedAt + (paste.interrupted ? LIKELY_MS : SURE_MS);
    if (skipping) return this.arrivedAt + (skipping === 'flood' ? LIKELY_MS : SURE_MS);
    return held === ''
      ? Infinity
      : this.arrivedAt + (held === '\x1b' ? escapeTimeout() : this.heldFor);
  }

  /** Restarts the wait for more input. */
  keepWaiting(): void {
    this.arrivedAt = performance.now();
  }

  /** Stops waiting, and passes on what was held. */
  expire(): void {
    const { held, paste, skipping, lead } = this;
    if (!paste && !skipping && held !== '\x1b' && this.heldFor === Infinity) return;
    this.held = '';
    this.skipping = undefined;
    if (paste) return this.endPaste(held, paste.interrupted);
    if (skipping || held === '') return;
    this.lead = { text: lead.text + held, until: performance.now() + LATE_MS };
    this.emit({ kind: 'keys', text: held, final: held.endsWith('\x1b') });
  }

  /** Drops input until it pauses, so that the tail of a refused line is not taken for new lines. */
  discardFlood(): void {
    this.skipping = 'flood';
    this.paste = undefined;
  }

  /** Drops the paste in progress, including the part that has yet to arrive. */
  discardPaste(): void {
    delete this.paste?.parts;
  }

  push(chunk: Buffer | string, isTextTab?: TabRule): void {
    const fresh = this.joinLineEnds(
      typeof chunk === 'string' ? chunk : textOf(this.characters.take(chunk)),
    );
    const text = fresh === '' ? undefined : this.withLead(this.held + fresh);
    if (text === undefined) return;
    this.held = '';
    for (let at = 0; at < text.length;) {
      if (this.paste) at += this.pasted(text.slice(at));
      else if (this.skipping) at += this.skipped(text.slice(at));
      else at += this.typed(text, at, isTextTab);
    }
  }

  private joinLineEnds(text: string): string {
    const silence = performance.now() - this.arrivedAt;
    this.arrivedAt += silence;
    if (text === '') return text;
    const isJoined = this.afterReturn && text[0] === '\n' && silence <= this.crlfDelay;
    this.afterReturn = text.endsWith('\r');
    return text.slice(Number(isJoined)).replaceAll('\r\n', '\r');
  }

  /** Rejoins a sequence whose rest came late. Returns undefined while it is too early to tell. */
  private withLead(text: string): string | undefined {
    const { lead } = this;
    if (lead.text === '') return text;
    const whole = lead.text + text;
    const isTooLate = this.held === '' && performance.now() > lead.until;
    const is = (...patterns: RegExp[]): boolean =>
      !isTooLate && patterns.some((pattern) => reports.matchAt(pattern, whole, 0));
    // In vi, ESC and then O opens a line, which must not wait.
    if (whole !== '\x1bO' && is(reports.UNFINISHED_SEQUENCE, reports.LIKELY_START))
      return void this.hold(text, LIKELY_MS);
    this.lead = { text: '', until: 0 };
    if (!is(reports.UNMISTAKABLE_REPORT, reports.STRING_START, LATE_KEY)) return text;
    this.emit({ kind: 'retraction' });
    return whole;
  }

  private hold(text: string, milliseconds: number): number {
    this.held = text;
    this.heldFor = milliseconds;
    return text.length;
  }

  private emitKeys(text: string): number {
    if (text !== '') this.emit({ kind: 'keys', text });
    return text.length;
  }

  /** This and the next two methods return how much of the text they have used. */
  private typed(text: string, at: number, isTextTab: TabRule | undefined): number {
    OPENER.lastIndex = at;
    const end = OPENER.exec(text)?.index ?? text.length;
    if (end === at) return this.sequence(text, at);
    let from = at;
    for (const { index } of isTextTab ? text.slice(at, end).matchAll(/\t/g) : []) {
      if (!isTextTab?.(text, at + index)) continue;
      from += this.emitKeys(text.slice(from, at + index)) + 1;
      this.emit({ kind: 'paste', text: '\t' });
    }
    this.emitKeys(text.slice(from, end));
    return end - at;
  }

  private skipped(text: string): number {
    const isFlood = this.skipping === 'flood';
    const end = (isFlood ? this.rules.controls.interrupt : reports.STRING_END).exec(text);
    if (!isFlood && end?.index === text.length - 1 && text.endsWith('\x1b')) this.held = '\x1b';
    if (!end || this.held) return text.length;
    this.skipping = undefined;
    return end.index + (isFlood ? 0 : end[0].length);
  }

  private pasted(text: string): number {
    const paste = this.paste as NonNullable<KeyTokenizer['paste']>;
    const end = text.indexOf(PASTE_END);
    const tail = text.slice(text.lastIndexOf('\x1b'));
    if (end < 0 && PASTE_END.startsWith(tail)) this.held = tail;
    const part = text.slice(0, end < 0 ? text.length - this.held.length : end);
    const interrupt = part.search(this.rules.controls.interrupt);
    if (!paste.parts && interrupt >= 0)
      return ((this.paste = undefined), (this.held = ''), interrupt);
    paste.parts?.push(part);
    paste.interrupted ||= interrupt >= 0;
    if (paste.parts && (paste.length += part.length) > this.rules.longestPaste) {
      this.discardPaste();
      this.emit({ kind: 'overflow' });
    }
    if (end >= 0) this.endPaste('', false);
    return end < 0 ? text.length : end + PASTE_END.length;
  }

  private endPaste(rest: string, endsAtInterrupt: boolean): void {
    const whole = this.paste?.parts?.concat(rest).join('');
    this.paste = undefined;
    if (whole === undefined) return;
    const end = endsAtInterrupt ? this.rules.controls.lastInterruptIn(whole) : whole.length;
    const text = whole.slice(0, end).replaceAll('\r', '\n').replaceAll('\0', '');
    this.emit({ kind: 'paste', text });
    this.emitKeys(whole.slice(end));
  }

  private sequence(text: string, at: number): number {
    const match = (pattern: RegExp): string | undefined => reports.matchAt(pattern, text, at);
    let found;
    if (text.startsWith(PASTE_START, at)) {
      this.paste = { parts: [], length: 0, interrupted: false };
      return PASTE_START.length;
    }
    if ((found = match(reports.REPORT))) return found.length;
    if ((found = match(ENCODED_KEY))) {
      this.emitKeys(ordinaryKey(found, this.rules.isBound));
      return found.length;
    }
    if ((found = match(reports.STRING_START))) {
      this.skipping = 'string';
      return found.length;
    }
    if ((found = match(reports.UNFINISHED_SEQUENCE)))
      return this.hold(found, found[0] === '\x1b' ? Infinity : LIKELY_MS);
    if ((found = match(reports.LIKELY_START))) return this.hold(found, LIKELY_MS);
    if ((found = match(reports.POSSIBLE_STRING))) return this.hold(found, BRIEF_MS);
    const opener = text.charAt(at);
    return at === text.length - 1 ? this.hold(opener, LIKELY_MS) : this.emitKeys(opener);
  }
}
