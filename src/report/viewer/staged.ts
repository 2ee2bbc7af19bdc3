// Both stages are drawn and the stylesheet shows one, so switching never rebuilds a list or moves the focus.
import { kindsOf, routesAt } from '../io';
import type { ReportClass, Stage } from '../types';
import { formatNumber } from '../wording';
import { badge, el, type Child } from './dom';

export function onlyAt(stage: Stage, ...children: Child[]): HTMLElement {
  return el('span', { 'data-only': stage }, ...children);
}

export function atEachStage(draw: (stage: Stage) => Child[]): HTMLElement[] {
  return [onlyAt('before', ...draw('before')), onlyAt('after', ...draw('after'))];
}

/** Marks what is known only for the code as it is, while the page shows After migrate. */
export function markedAsNow(text = ' (now)'): HTMLElement {
  return onlyAt('after', el('span', { class: 'muted now' }, text));
}

export function ioBadges(entry: ReportClass): HTMLElement[] {
  return atEachStage((stage) => kindsOf(routesAt(entry, stage)).map((kind) => badge('resource', kind)));
}

/** The stylesheet brings forward the figure of the current stage. */
export function beforeAndAfter(before: number, after: number): HTMLElement {
  if (before === after) return el('span', {}, formatNumber(before));
  return el(
    'span',
    { class: 'change', title: 'now → after migrate' },
    el('span', { class: 'before' }, formatNumber(before)),
    el('span', { class: 'arrow' }, ' → '),
    el('span', { class: 'after' }, formatNumber(after)),
  );
}
