import type { Comparison } from '../baseline/baseline';
import type { ReportFinding } from '../types';
import { formatNumber, plural, printable } from '../wording';
import { colorsFor, joinBlocks, type Colors, type TerminalOptions } from './terminal';

/** `file:line:column` comes first, where editors and CI logs make it a link. */
export function findingLines({ file, line, column, rule, message, remedy }: ReportFinding, colors: Colors): string[] {
  return [
    `${printable(file)}:${line}:${column}  ${colors.yellow(printable(rule))}  ${printable(message)}`,
    colors.dim(`  ${printable(remedy)}`),
  ];
}

export function renderComparison({ fresh, known, fixed }: Comparison, options: TerminalOptions = {}): string {
  const colors = colorsFor(options);
  const verdict = fresh.length > 0 ? colors.red(plural(fresh.length, 'new finding')) : colors.green('No new findings');
  const outcome = [`${verdict}${known > 0 ? `, ${formatNumber(known)} in the baseline` : ''}.`];
  if (fresh.length > 0) outcome.push('To accept what is there today, run `unnew check --update-baseline`.');
  else if (fixed > 0) {
    outcome.push(
      `${formatNumber(fixed)} fixed since. Run \`unnew check --update-baseline\` so that none can come back.`,
    );
  }
  return joinBlocks([fresh.flatMap((finding) => findingLines(finding, colors)), outcome]);
}
