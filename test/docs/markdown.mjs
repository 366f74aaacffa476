// The project's Markdown pages, cut into prose and fenced code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/terminal.mjs';

const FENCED = /^( *)(`{3,})(\w*).*\n([^]*?)^ *\2 *$/gm;

export const PAGES = ['.', 'docs', 'prebuilds'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const lineAt = (text, index) => text.slice(0, index).split('\n').length;

/** The page with its code blocks emptied, so that line numbers hold. */
const proseOf = (page) => read(page).replace(FENCED, (block) => block.replace(/.+/g, ''));

/** `line` is that of the opening fence. */
export function codeBlocksOf(page) {
  const text = read(page);
  return [...text.matchAll(FENCED)].map(({ 3: language, 4: code, index }) => ({
    page,
    line: lineAt(text, index),
    language,
    code,
  }));
}

export function linksOf(page) {
  const text = proseOf(page).replace(/(`+).+?\1/g, '');
  const links = /\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: +(\S+)|\b(?:src|href)="([^"]+)"/gm;
  return [...text.matchAll(links)].map((match) => ({
    line: lineAt(text, match.index),
    target: match[1] ?? match[2] ?? match[3],
  }));
}

/** The anchors that GitHub gives the page's headings. */
export function anchorsOf(page) {
  const counts = new Map();
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    const earlier = counts.get(anchor) ?? 0;
    counts.set(anchor, earlier + 1);
    return earlier > 0 ? `${anchor}-${earlier}` : anchor;
  });
}
