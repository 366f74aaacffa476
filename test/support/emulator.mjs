import unicode11 from '@xterm/addon-unicode11';
import xterm from '@xterm/headless';

export function makeEmulator(columns, rows, options) {
  const emulator = new xterm.Terminal({
    cols: columns,
    rows,
    allowProposedApi: true,
    logLevel: 'off',
    windowOptions: { pushTitle: true, popTitle: true },
    ...options,
  });
  emulator.loadAddon(new unicode11.Unicode11Addon());
  emulator.unicode.activeVersion = '11';
  return emulator;
}

export const show = (emulator, data) => new Promise((resolve) => emulator.write(data, resolve));

/** Every row, scrollback included, with a note wherever its colours change. */
export function colouredRows({ buffer: { active }, cols }) {
  const rows = Array.from({ length: active.length }, (_, y) => {
    const row = active.getLine(y);
    let text = row.translateToString(true, 0, cols).trimEnd();
    for (let x = 0, last = '-1,0'; x < cols; x++) {
      const cell = row.getCell(x);
      const style = [cell.getFgColor(), Number(cell.isBold() > 0)].join();
      if (cell.getChars().trim() !== '' && style !== last) text += ` <${x}:${(last = style)}>`;
    }
    return text;
  });
  while (rows.at(-1) === '') rows.pop();
  return rows;
}
