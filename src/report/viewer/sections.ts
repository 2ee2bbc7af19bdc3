// The parts that the panel of a class is made of.
import { formatNumber } from '../wording';
import { el, pagedList, type Child } from './dom';

export interface Section {
  title: string;
  element: HTMLDetailsElement;
}

export function titled(title: string, marks: Child[], ...content: Child[]): Section {
  return {
    title,
    element: el('details', { class: 'section', open: true }, el('summary', {}, title, ...marks), ...content),
  };
}

export function section<Item>(
  title: string,
  items: readonly Item[],
  draw: (item: Item) => HTMLElement,
  pageSize = 12,
): Section | undefined {
  if (items.length === 0) return undefined;
  const list = el('ul');
  const more = pagedList(list, items, pageSize, draw);
  return titled(title, [el('span', { class: 'count' }, formatNumber(items.length))], list, more);
}

export function linkTo({ title, element }: Section): HTMLElement {
  const onclick = (): void => {
    element.open = true;
    element.scrollIntoView();
    element.querySelector('summary')?.focus({ preventScroll: true });
  };
  return el('button', { class: 'link', onclick }, title);
}

const DIFF_LINES: Record<string, string | undefined> = { '+': 'added', '-': 'removed', '@': 'hunk' };

export function drawDiff(diff: string): HTMLElement {
  const lines = diff.split('\n').map((line) => el('span', { class: DIFF_LINES[line.charAt(0)] ?? '' }, line || ' '));
  return el('pre', { class: 'diff', tabindex: 0 }, ...lines);
}
