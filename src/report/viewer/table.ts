import { compareText } from '../collections';
import { formatNumber } from '../wording';
import { el, fill, pagedList, type Child } from './dom';

export interface Column<Row> {
  title: string;
  /** What the column is sorted and filtered by, and shows unless there is a `draw`. */
  value(row: Row): string | number;
  draw?(row: Row): Child[];
}

const PAGE_SIZE = 100;

/** Sorts by any column, a second time in reverse, and filters by any text. */
export function sortableTable<Row>(label: string, rows: readonly Row[], columns: Column<Row>[]): HTMLElement {
  const [first] = rows;
  if (first === undefined) return el('p', { class: 'empty' }, `No ${label}.`);
  const isNumeric = (column: Column<Row>): boolean => typeof column.value(first) === 'number';
  const alignment = (column: Column<Row>): string => (isNumeric(column) ? 'number' : '');
  const body = el('tbody');
  const footer = el('div');
  const count = el('span', { class: 'muted', role: 'status' });
  const filter = el('input', {
    type: 'search',
    placeholder: `Filter ${label}`,
    'aria-label': `Filter ${label}`,
    oninput: () => draw(),
  });
  let order: { column: Column<Row>; sign: number } | undefined;

  const headings = columns.map((column) => {
    const onclick = (): void => {
      order = { column, sign: order?.column === column ? -order.sign : isNumeric(column) ? -1 : 1 };
      for (const other of headings) other.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', order.sign === 1 ? 'ascending' : 'descending');
      draw();
    };
    const heading = el('th', { scope: 'col', class: alignment(column) }, el('button', { onclick }, column.title));
    return heading;
  });
  const drawRow = (row: Row): HTMLElement =>
    el(
      'tr',
      {},
      ...columns.map((column) =>
        el('td', { class: alignment(column) }, ...(column.draw?.(row) ?? [show(column.value(row))])),
      ),
    );
  const draw = (): void => {
    const wanted = filter.value.trim().toLowerCase();
    const shown = rows.filter((row) => columns.some((column) => `${column.value(row)}`.toLowerCase().includes(wanted)));
    if (order) {
      const { column, sign } = order;
      shown.sort((a, b) => sign * compare(column.value(a), column.value(b)));
    }
    fill(count, [`${formatNumber(shown.length)} of ${formatNumber(rows.length)}`]);
    fill(footer, [pagedList(body, shown, PAGE_SIZE, drawRow)]);
  };
  draw();
  const table = el('table', { 'aria-label': label }, el('thead', {}, el('tr', {}, ...headings)), body);
  return el(
    'div',
    { class: 'table' },
    el('div', { class: 'filter' }, filter, count),
    el('div', { class: 'scroll' }, table, footer),
  );
}

function show(value: string | number): string {
  return typeof value === 'number' ? formatNumber(value) : value;
}

function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number'
    ? a - b
    : compareText(`${a}`.toLowerCase(), `${b}`.toLowerCase());
}
