import { WholeCharacters } from '../utf8';
import { ENCODED_KEY, ordinaryKey } from './key-encodings';
import * as reports from './reports';
import { matchAt } from './reports';

export const PASTE_START = '\x1b[200~';
export const PASTE_END = '\x1b[201~';

/** Stands in the queue for a tab that is text, whatever the key Tab is bound to. */
const PASTED_TAB = `${PASTE_START}\t${PASTE_END}`;

const OPENER = /[\x1b\x90\x98\x9b\x9d-\x9f]/g;
/** Whole characters, or one of the controls that a terminal in 8-bit mode sends as a single byte. */
const EIGHT_BIT =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x90\x98\x9b-\x9f])/g;

/** How long the rest is waited for: of what may be typing, of what is likely a report, of what is one. */
const [BRIEF_MS, LIKELY_MS, SURE_MS] = [50, 250, 3000];
/** How long after its start was taken for keys the rest of a report is still known. */
const LATE_MS = 1000;

/** The kernel cuts a long paste into chunks, so a tab can end one of this length and still be text. */
const LONG_CHUNK = 1000;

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

/** Turns what a terminal sends into ordinary keys and pastes, with its replies and reports left out. */
export class KeyDecoder {
  /** Whether a sequence has a binding of its own. */
  isBound: (keys: string) => boolean = () => false;
  /** The keys that were last passed on have turned out to start a report. */
  retracted = false;
  /** Whether the tab at this index of the chunk is text, as against the key. */
  isTextTab: TabRule | undefined;

  private readonly characters = new WholeCharacters();
  private inside: 'paste' | 'string' | undefined;
  private pasteTail = '';
  /** The start of a sequence, which waits for the rest. */
  private held = '';
  private heldFor = Infinity;
  /** A start that was waited for in vain, and passed on. */
  private lead = { text: '', until: 0 };

  get isIdle(): boolean {
    return this.held === '' && this.inside !== 'string' && !this.characters.isMidCharacter;
  }

  /** Whether a plain key would pass through as it is. */
  get isTransparent(): boolean {
    return this.isIdle && this.lead.text === '';
  }

  /** How many milliseconds of silence make `expire` due. */
  patience(escapeTimeout: number): number {
    if (this.inside === 'string') return SURE_MS;
    return this.held === '' ? Infinity : this.held === '\x1b' ? escapeTimeout : this.heldFor;
  }

  /** Gives up waiting, and returns the keys that were held. */
  expire(): string {
    const { held, inside, lead } = this;
    if (!inside && held !== '\x1b' && this.heldFor === Infinity) return '';
    this.inside = undefined;
    this.held = '';
    if (inside || held === '') return '';
    this.lead = { text: lead.text + held, until: performance.now() + LATE_MS };
    return held;
  }

  /** The reader has given up on the end of a paste. */
  endPaste(): void {
    if (this.inside === 'paste') this.inside = undefined;
  }

  decode(chunk: Buffer | string): string {
    const fresh = typeof chunk === 'string' ? chunk : textOf(this.characters.take(chunk));
    if (fresh === '') return '';
    const text = this.withLead(this.held + fresh);
    if (text === undefined) return '';
    this.held = '';
    let keys = '';
    for (let at = 0; at < text.length;) {
      const [passed, length] =
        this.inside === 'paste'
          ? this.pasted(text, at)
          : this.inside
            ? this.skipped(text, at)
            : this.typed(text, at);
      keys += passed;
      at += length;
    }
    return keys;
  }

  /** Puts a late report together again. Returns nothing while it is too early to tell. */
  private withLead(text: string): string | undefined {
    const { lead } = this;
    if (lead.text === '') return text;
    const whole = lead.text + text;
    const isLate = this.held === '' && performance.now() > lead.until;
    const is = (...patterns: RegExp[]): boolean =>
      !isLate && patterns.some((pattern) => matchAt(pattern, whole, 0));
    if (is(reports.UNFINISHED_CSI, reports.LIKELY_START)) return void this.hold(text, LIKELY_MS);
    this.lead = { text: '', until: 0 };
    if (!is(reports.UNMISTAKABLE_REPORT, reports.STRING_START)) return text;
    this.retracted = true;
    return whole;
  }

  private hold(text: string, milliseconds: number): [string, number] {
    this.held = text;
    this.heldFor = milliseconds;
    return ['', text.length];
  }

  /** Each of these returns the keys that it passes on, and how much of the text that took. */
  private typed(text: string, at: number): [string, number] {
    OPENER.lastIndex = at;
    const next = OPENER.exec(text)?.index ?? text.length;
    if (next > at) return [this.markTabs(text, at, next), next - at];
    if (text.startsWith(PASTE_START, at)) {
      this.inside = 'paste';
      this.pasteTail = '';
      return [PASTE_START, PASTE_START.length];
    }
    const match = (pattern: RegExp): string | undefined => matchAt(pattern, text, at);
    let found;
    if ((found = match(reports.REPORT))) return ['', found.length];
    if ((found = match(ENCODED_KEY))) return [ordinaryKey(found, this.isBound), found.length];
    if ((found = match(reports.STRING_START))) {
      this.inside = 'string';
      return ['', found.length];
    }
    if ((found = match(reports.UNFINISHED_CSI)))
      return this.hold(found, found[0] === '\x1b' ? Infinity : LIKELY_MS);
    if ((found = match(reports.LIKELY_START))) return this.hold(found, LIKELY_MS);
    if ((found = match(reports.POSSIBLE_STRING))) return this.hold(found, BRIEF_MS);
    return at === text.length - 1 ? this.hold(text.charAt(at), LIKELY_MS) : [text.charAt(at), 1];
  }

  private markTabs(text: string, from: number, to: number): string {
    const keys = text.slice(from, to);
    if (!this.isTextTab) return keys;
    return keys.replaceAll('\t', (tab, index: number) =>
      this.isTextTab?.(text, from + index) ? PASTED_TAB : tab,
    );
  }

  private skipped(text: string, at: number): [string, number] {
    reports.STRING_END.lastIndex = at;
    const end = reports.STRING_END.exec(text);
    if (end?.index === text.length - 1 && text.endsWith('\x1b')) this.held = '\x1b';
    if (!end || this.held) return ['', text.length - at];
    this.inside = undefined;
    return ['', end.index + end[0].length - at];
  }

  private pasted(text: string, at: number): [string, number] {
    const { pasteTail } = this;
    const rest = text.slice(at);
    const straddling = (pasteTail + rest.slice(0, PASTE_END.length)).indexOf(PASTE_END);
    const within = straddling < 0 ? rest.indexOf(PASTE_END) : -1;
    if (straddling < 0 && within < 0) {
      this.pasteTail = (pasteTail + rest.slice(-PASTE_END.length)).slice(1 - PASTE_END.length);
      return [rest, rest.length];
    }
    this.inside = undefined;
    const length = (within < 0 ? straddling - pasteTail.length : within) + PASTE_END.length;
    return [rest.slice(0, length), length];
  }
}
