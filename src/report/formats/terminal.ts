import { createColors } from 'picocolors';
import { define, type Term } from '../terms';
import { formatCell, printable } from '../wording';

export type Colors = ReturnType<typeof createColors>;
type Paint = (text: string) => string;

export interface TerminalOptions {
  /** Adds terminal colours. */
  color?: boolean;
}

export function colorsFor({ color = false }: TerminalOptions): Colors {
  return createColors(color);
}

export interface Column {
  title?: string;
  right?: boolean;
  paint?: Paint;
}

/** A longer cell pushes its own row out rather than widening every row. */
const WIDEST_COLUMN = 48;

/** Indented, aligned rows. Cells are made printable here, before they are measured and coloured. */
export function table(columns: Column[], rows: (string | number)[][], paintTitles: Paint = String): string[] {
  const titled = columns.some(({ title }) => title !== undefined);
  const cells = [...(titled ? [columns.map(({ title }) => title ?? '')] : []), ...rows].map((row) =>
    row.map(formatCell).map(printable),
  );
  const measured = columns.map((column, index) => ({
    ...column,
    width: cells.reduce((widest, row) => Math.min(WIDEST_COLUMN, Math.max(widest, row[index]?.length ?? 0)), 0),
  }));
  return cells.map((row, rowIndex) => {
    const painted = measured.flatMap(({ right, paint, width }, index) => {
      if (width === 0) return [];
      const text = row[index] ?? '';
      const padding = ' '.repeat(Math.max(0, width - text.length));
      const shown = text && (titled && rowIndex === 0 ? paintTitles(text) : (paint?.(text) ?? text));
      return [right ? padding + shown : shown + padding];
    });
    return `  ${painted.join('  ')}`.trimEnd();
  });
}

const WIDEST_PROSE = 100;

/** A sentence on as many lines as it needs. It is never broken inside backticks, so a command can be copied. */
export function wrapped(text: string, indent: string): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of printable(text).match(/(?:`[^`]*`|\S)+/g) ?? []) {
    if (line !== '' && indent.length + line.length + word.length >= WIDEST_PROSE) {
      lines.push(line);
      line = word;
    } else line = line === '' ? word : `${line} ${word}`;
  }
  return [...lines, line].map((it) => indent + it);
}

/** What the words just above mean. */
export function definitions(terms: readonly Term[], paint: Paint): string[] {
  return wrapped(`(${define(terms)})`, '  ').map((line) => paint(line));
}

/** Joins blocks of lines with an empty line between them, leaving out the empty blocks. */
export function joinBlocks(blocks: string[][]): string {
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  return `${texts.join('\n\n')}\n`;
}

export function verdictPaint(verdict: string, { red, dim, green }: Colors): Paint {
  if (verdict === 'blocked') return red;
  return verdict === 'keep' ? dim : green;
}
