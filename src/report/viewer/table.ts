import { compareText } from '../../project/helpers/collections';
import type { Term } from '../terms';
import { formatCell, formatNumber } from '../wording';
import { definitionsOf, el, fill, pagedList, type Child } from './dom';
import { markedAsNow } from './staged';

export interface TableColumn<Row> {
  title: string;
  /** What the column is sorted by. It is also what it shows and is filtered by, unless it has `draw` or `text`. */
  value(row: Row): string | number;
  text?(row: Row): string;
  draw?(row: Row): Child[];
  /** Explained above the table. */
  term?: Term;
  /** It has no figure for after `migrate`. */
  onlyNow?: boolean;
}

const PAGE_SIZE = 100;

/** Sorts by any column, a second time in reverse, and filters by words from any of them. */
export function sortableTable<Row>(label: string, rows: readonly Row[], columns: TableColumn<Row>[]): HTMLElement {
  const [first] = rows;
  if (first === undefined) return el('p', { class: 'empty' }, `No ${label}.`);
  const isNumeric = (column: TableColumn<Row>): boolean => typeof column.value(first) === 'number';
  const alignment = (column: TableColumn<Row>): string => (isNumeric(column) ? 'number' : '');
  const body = el('tbody');
  const footer = el('div');
  const count = el('span', { class: 'muted', role: 'status' });
  const filter = el('input', {
    type: 'search',
    placeholder: `Filter ${label}`,
    'aria-label': `Filter ${label}`,
    oninput: () => draw(),
  });
  let order: { column: TableColumn<Row>; sign: number } | undefined;

  const headings = columns.map((column) => {
    const onclick = (): void => {
      order = { column, sign: order?.column === column ? -order.sign : isNumeric(column) ? -1 : 1 };
      for (const other of headings) other.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', order.sign === 1 ? 'ascending' : 'descending');
      draw();
    };
    const heading = el(
      'th',
      { scope: 'col', class: alignment(column) },
      el('button', { onclick }, column.title, column.onlyNow && markedAsNow()),
    );
    return heading;
  });
  const drawRow = (row: Row): HTMLElement =>
    el(
      'tr',
      {},
      ...columns.map((column) =>
        el('td', { class: alignment(column) }, ...(column.draw?.(row) ?? [formatCell(column.value(row))])),
      ),
    );
  const textOf = (row: Row): string => searchable(columns.map((it) => it.text?.(row) ?? it.value(row)).join(' '));
  const draw = (): void => {
    const wanted = searchable(filter.value).split(' ').filter(Boolean);
    const shown = rows.filter((row) => {
      const text = wanted.length === 0 ? '' : textOf(row);
      return wanted.every((word) => text.includes(word));
    });
    if (order) {
      const { column, sign } = order;
      shown.sort((a, b) => sign * compare(column.value(a), column.value(b)));
    }
    fill(count, [`${formatNumber(shown.length)} of ${formatNumber(rows.length)}`]);
    const nothing = shown.length === 0 && el('p', { class: 'empty' }, `No ${label} match “${filter.value.trim()}”.`);
    fill(footer, [pagedList(body, shown, PAGE_SIZE, drawRow), nothing]);
  };
  draw();
  const table = el('table', { 'aria-label': label }, el('thead', {}, el('tr', {}, ...headings)), body);
  const terms = columns.flatMap(({ term }) => term ?? []);
  return el(
    'div',
    { class: 'table' },
    el('div', { class: 'filter' }, filter, count),
    el('div', { class: 'scroll' }, terms.length > 0 && definitionsOf(terms), table, footer),
  );
}

/** People type `service locator` for `service-locator`, and do not see the backticks that mark code. */
function searchable(text: string): string {
  return text.toLowerCase().replace(/[\s`-]+/g, ' ');
}

function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number'
    ? a - b
    : compareText(`${a}`.toLowerCase(), `${b}`.toLowerCase());
}
