import type { Candidate } from '../completion/types';
import { clip, textWidth, visible } from '../terminal/text';

const GAP = 2;

const labelOf = (candidate: Candidate): string =>
  visible(typeof candidate === 'string' ? candidate : (candidate.display ?? candidate.value));

const descriptionOf = (candidate: Candidate | undefined): string =>
  typeof candidate === 'object' ? (candidate.description ?? '') : '';

/** The rows of a list of candidates: in columns, or one to a row if any has a description. */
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
