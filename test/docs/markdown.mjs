// The project's Markdown pages, cut into prose and fenced code.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/terminal.mjs';

const FENCED = /^( *)(`{3,})(\w*).*\n([^]*?)^ *\2 *$/gm;

const pagesIn = (root) =>
  ['.', 'docs', 'examples', 'prebuilds']
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder))
        .filter((name) => name.endsWith('.md'))
        .map((name) => join(folder, name)),
    );

export const PAGES = pagesIn(ROOT);

const read = (root, page) => readFileSync(join(root, page), 'utf8');
const lineAt = (text, index) => text.slice(0, index).split('\n').length;

/** The page with its code blocks emptied, so that line numbers hold. */
const proseOf = (root, page) =>
  read(root, page).replace(FENCED, (block) => block.replace(/.+/g, ''));

/** `line` is that of the opening fence. */
export function codeBlocksOf(page) {
  const text = read(ROOT, page);
  return [...text.matchAll(FENCED)].map(({ 3: language, 4: code, index }) => ({
    page,
    line: lineAt(text, index),
    language,
    code,
  }));
}

function linksOf(root, page) {
  const text = proseOf(root, page).replace(/(`+).+?\1/g, '');
  const links = /\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: +(\S+)|\b(?:src|href)="([^"]+)"/gm;
  return [...text.matchAll(links)].map((match) => ({
    page,
    line: lineAt(text, match.index),
    target: match[1] ?? match[2] ?? match[3],
  }));
}

/** The anchors that GitHub gives the page's headings. */
function anchorsOf(root, page) {
  const counts = new Map();
  return [...proseOf(root, page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    const earlier = counts.get(anchor) ?? 0;
    counts.set(anchor, earlier + 1);
    return earlier > 0 ? `${anchor}-${earlier}` : anchor;
  });
}

/** The relative links of the pages under `root`, which is a checkout or an unpacked tarball. */
export const relativeLinksIn = (root) =>
  pagesIn(root)
    .flatMap((page) => linksOf(root, page))
    .filter(({ target }) => !URL.canParse(target));

/** The links that lead to no file or heading inside `root`, as `page:line: target`. */
export function brokenLinksIn(root) {
  const isBroken = ({ page, target }) => {
    const [path, anchor] = decodeURI(target).split('#');
    const file = path ? join(dirname(page), path) : page;
    if (file.startsWith('..') || !existsSync(join(root, file))) return true;
    return anchor && file.endsWith('.md') && !anchorsOf(root, file).includes(anchor);
  };
  return relativeLinksIn(root)
    .filter(isBroken)
    .map(({ page, line, target }) => `${page}:${line}: ${target}`);
}
