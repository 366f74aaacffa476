// Draws the screen of an @xterm/headless terminal as SVG.
const CELL = { width: 9, height: 21 };
const MARGIN = 18;
const FONTS = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const BACKGROUND = '#1d2027';
const FOREGROUND = '#dcdfe4';
const GREY = '#868e9c';
const HUES = ['#ef7b84', '#98c379', '#e5c07b', '#61afef', '#c678dd', '#56b6c2', FOREGROUND];
const PALETTE = [BACKGROUND, ...HUES, GREY, ...HUES];

const left = (column) => MARGIN + column * CELL.width;
const top = (row) => MARGIN + row * CELL.height;
const escape = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function styleOf(cell) {
  const ink = cell.isDim() ? GREY : (PALETTE[cell.getFgColor()] ?? FOREGROUND);
  const colour = cell.isInverse() ? BACKGROUND : ink;
  return `fill="${colour}"${cell.isBold() ? ' font-weight="bold"' : ''}`;
}

/** The band behind a row's cells in reverse video, such as a menu's selected match. */
function drawBand(line, row) {
  const columns = [...Array(line.length).keys()].filter((at) => line.getCell(at).isInverse());
  if (columns.length === 0) return [];
  const size = `width="${columns.length * CELL.width}" height="${CELL.height}"`;
  return [`<rect x="${left(columns[0])}" y="${top(row)}" ${size} fill="${FOREGROUND}"/>`];
}

/** Each word is placed by itself, so that columns line up in any font. */
function drawRow(line, row) {
  const words = [];
  for (let column = 0, word; column < line.length; column++) {
    const cell = line.getCell(column);
    const text = cell.getChars().trim();
    const style = styleOf(cell);
    if (!text) word = undefined;
    else if (word?.style === style) word.text += text;
    else words.push((word = { column, style, text }));
  }
  const y = top(row) + 15;
  return words.map(
    ({ column, style, text }) =>
      `<text x="${left(column)}" y="${y}" ${style}>${escape(text)}</text>`,
  );
}

/** Draws the rows down to the last that has text or the cursor. */
export function drawScreen(emulator, title) {
  const buffer = emulator.buffer.active;
  const cursorRow = buffer.baseY + buffer.cursorY;
  const lines = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row));
  const last = lines.findLastIndex(
    (line, row) => row === cursorRow || line.translateToString(true),
  );
  const [width, height] = [left(emulator.cols) + MARGIN, top(last + 1) + MARGIN];
  const size = `width="${width}" height="${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" role="img" font-family="${FONTS}" font-size="15">`,
    `<title>${escape(title)}</title>`,
    `<rect ${size} rx="8" fill="${BACKGROUND}"/>`,
    ...lines.flatMap((line, row) => [...drawBand(line, row), ...drawRow(line, row)]),
    `<rect x="${left(buffer.cursorX)}" y="${top(cursorRow)}" width="2" height="${CELL.height - 1}" fill="${FOREGROUND}"/>`,
    '</svg>\n',
  ].join('\n');
}
