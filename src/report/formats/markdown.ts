import { blockedByReason, hottestFolders } from '../highlights';
import { ranked, RANKING_RULE } from '../metrics/rank';
import { largestGroups } from '../ordering';
import { define } from '../terms';
import type { Report } from '../types';
import {
  describeOrigin,
  describeScope,
  describeUsers,
  describeVerdicts,
  formatCell,
  formatInstability,
  formatNumber,
  placeOf,
  printable,
  totalRows,
} from '../wording';
import { fitsMermaid, renderMermaid } from './mermaid';
import { joinBlocks } from './terminal';

// The limits keep the whole within the 65,536 characters of a pull-request comment.
const MOST_ROWS = 15;
const MOST_FINDINGS = 50;
const MOST_DRAWN_EDGES = 40;

export function renderMarkdown(report: Report): string {
  const { summary } = report;
  return joinBlocks([
    [`## Coupling in ${code(summary.project)}`],
    [`${prose(describeScope(summary))}. Of each \`new\` in a class, ${describeVerdicts(summary)}.`],
    table(['', 'Now', 'After `unnew migrate`', 'With `--all`'], totalRows(summary)),
    [`_${define(['site', 'hard-wired', 'hidden', 'fan-in', 'fan-out', 'instability'])}._`],
    ...refactorFirst(report),
    ...folders(report),
    ...blocked(report),
    ...findings(report),
    ...section('Could be shared', ['Class', 'Built alike for', 'If shared'], report.sharing, (entry) => [
      code(entry.target),
      prose(describeUsers(entry)),
      prose(entry.warning),
    ]),
    ...graph(report),
    ...section('Skipped files', ['File', 'Reason'], report.skipped, (file) => [
      code(placeOf(file)),
      prose(file.reason),
    ]),
  ]);
}

function refactorFirst({ classes }: Report): string[][] {
  const blocks = section('Refactor first', ['Class', 'Why', 'Fan-in', 'Place'], ranked(classes), (entry) => [
    code(entry.name),
    prose(entry.why ?? ''),
    entry.fanIn,
    code(describeOrigin(entry)),
  ]);
  return blocks.length > 0 ? [...blocks, [RANKING_RULE]] : [];
}

function folders(report: Report): string[][] {
  const titles = ['Folder', 'Classes', 'Hard-wired', 'After', 'Fan-in', 'Fan-out', 'Instability'];
  return section('Folders', titles, hottestFolders(report, MOST_ROWS), (folder) => [
    code(folder.path),
    folder.classes,
    folder.before.hardWired,
    folder.after.hardWired,
    folder.fanIn,
    folder.fanOut,
    formatInstability(folder.instability),
  ]);
}

function blocked(report: Report): string[][] {
  return section(
    'Blocked sites',
    ['Sites', 'Reason', 'Example', 'Remedy'],
    blockedByReason(report),
    ([reason, sites]) => [sites.length, code(reason), code(placeOf(sites[0])), prose(sites[0].remedy ?? '')],
  );
}

function findings({ findings: all }: Report): string[][] {
  if (all.length === 0) return [];
  const counts = largestGroups(all, ({ rule }) => rule).map(([rule, group]) => [group.length, code(rule)]);
  const rows = all
    .slice(0, MOST_FINDINGS)
    .map((finding) => [code(placeOf(finding)), code(finding.rule), prose(finding.message), prose(finding.remedy)]);
  return [
    ['### Findings'],
    table(['Count', 'Rule'], counts),
    [`<details><summary>${all.length > rows.length ? `The first ${rows.length}` : 'Each finding'}</summary>`],
    table(['Place', 'Rule', 'Finding', 'Remedy'], rows),
    ['</details>'],
  ];
}

function graph(report: Report): string[][] {
  if (report.edges.length === 0 || report.edges.length > MOST_DRAWN_EDGES || !fitsMermaid(report)) return [];
  return [['### Graph'], ['```mermaid', renderMermaid(report).trimEnd(), '```']];
}

type Cell = string | number;

function section<Item>(
  title: string,
  titles: string[],
  items: readonly Item[],
  row: (item: Item) => Cell[],
): string[][] {
  if (items.length === 0) return [];
  const rest = items.length > MOST_ROWS ? [`And ${formatNumber(items.length - MOST_ROWS)} more.`] : [];
  return [[`### ${title}`], table(titles, items.slice(0, MOST_ROWS).map(row)), rest];
}

function table(titles: string[], rows: Cell[][]): string[] {
  const rule = titles.map((_, index) => (typeof rows[0]?.[index] === 'number' ? '--:' : '---'));
  return [titles, rule, ...rows].map((row) => `| ${row.map(formatCell).join(' | ')} |`);
}

/** No escape works inside backticks in every renderer, so awkward text goes in a tag as character references. */
function code(text: string): string {
  return /^[^`|<>\\]+$/.test(text) ? `\`${printable(text)}\`` : `<code>${literal(text)}</code>`;
}

/** A message, whose own backticks mark code. */
function prose(text: string): string {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 ? code(part) : literal(part)))
    .join('');
}

function literal(text: string): string {
  return printable(text).replace(/[&<>|`*_~[\]\\$@#]|:(?=\S)/g, (character) => `&#${character.charCodeAt(0)};`);
}
