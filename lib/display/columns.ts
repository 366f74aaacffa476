import type { Candidate } from '../completion/types';
import { RESET } from '../terminal/output/ansi';
import { clip, textWidth, visible } from '../terminal/text';
import { GREY } from './layout';

const GAP = 2;

const labelOf = (candidate: Candidate): string =>
  visible(typeof candidate === 'string' ? candidate : (candidate.display ?? candidate.value));

const descriptionOf = (candidate: Candidate | undefined): string =>
  typeof candidate === 'object' ? (candidate.description ?? '') : '';

/** Returns the rows of a candidate list: in columns, or one per row if any has a description. */
export function listRows(
  candidates: readonly Candidate[],
  columns: number,
  across: boolean,
): string[] {
  const labels = candidates.map(labelOf);
  const widths = labels.map(textWidth);
  const cell = widths.reduce((widest, width) => Math.max(widest, width), 0) + GAP;
  const padded = (index: number): string =>
    `${labels[index]}${' '.repeat(cell - (widths[index] ?? 0))}`;

  if (candidates.some(descriptionOf)) {
    return labels.map((_, index) => {
      const description = clip(visible(descriptionOf(candidates[index])), columns - cell - 1);
      return (padded(index) + description).trimEnd();
    });
  }
  const perRow = Math.max(1, Math.floor((columns - 1) / cell));
  const rowCount = Math.ceil(labels.length / perRow);
  return Array.from({ length: rowCount }, (_, row) => {
    let text = '';
    for (let column = 0; column < perRow; column++) {
      const index = across ? row * perRow + column : column * rowCount + row;
      if (index < labels.length) text += padded(index);
    }
    return text.trimEnd();
  });
}

/** Returns the rows of a menu. `position`, such as `3 of 20`, is added as a last row. */
export function menuRows(
  candidates: readonly Candidate[],
  selected: number,
  position: string | undefined,
  columns: number,
): string[] {
  const hasDescriptions = candidates.some(descriptionOf);
  const room = Math.floor((columns - 1 - GAP) * (hasDescriptions ? 2 / 3 : 1));
  const labels = candidates.map((candidate) => clip(labelOf(candidate), room));
  const cell = Math.max(...labels.map(textWidth));
  const rows = labels.map((label, index) => {
    const padded = label + ' '.repeat(cell - textWidth(label));
    const description = clip(visible(descriptionOf(candidates[index])), columns);
    // The `›` marks the selection for screen readers, which do not announce reverse video.
    const name = index === selected ? `\x1b[7m› ${padded}${RESET}` : `  ${padded}`;
    return description ? `${name}  ${GREY}${description}${RESET}` : name;
  });
  return position === undefined ? rows : [...rows, `  ${GREY}${position}${RESET}`];
}
