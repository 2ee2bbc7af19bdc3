import type { Stage } from '../types';
import { describeScope, formatNumber, TOTAL_LABELS } from '../wording';
import { el, segmented, type Child } from './dom';
import type { Model } from './model';
import { searchBox } from './search';
import type { Store } from './store';

export function header(model: Model, store: Store): HTMLElement {
  const { summary } = model.report;
  const stages = [['before', 'Now'] as const, ['after', 'After migrate'] as const];
  const stage = segmented<Stage>('Before or after', stages, (value) => store.update({ stage: value }));
  store.watch(['stage'], (state) => {
    stage.show(state.stage);
    document.body.dataset.stage = state.stage;
  });
  const theme = el('button', { class: 'plain', onclick: () => store.update({ dark: !store.state.dark }) });
  store.watch(['dark'], ({ dark }) => {
    document.documentElement.style.colorScheme = dark ? 'dark' : 'light';
    theme.textContent = dark ? 'Light' : 'Dark';
  });
  const title = el(
    'div',
    { class: 'title' },
    el('h1', {}, summary.project),
    el('span', { class: 'muted' }, describeScope(summary)),
  );
  return el(
    'header',
    {},
    el('div', { class: 'top' }, title, searchBox(model, store), stage.element, theme),
    figures(model),
  );
}

function figures({ report: { summary } }: Model): HTMLElement {
  const figure = (label: string, ...value: Child[]): HTMLElement =>
    el('div', {}, el('dt', {}, label), el('dd', {}, ...value));
  const { inject, factory, blocked } = summary.sites;
  return el(
    'dl',
    { class: 'figures' },
    ...TOTAL_LABELS.map(([key, label]) => figure(label, beforeAndAfter(summary.before[key], summary.after[key]))),
    figure('Sites that can be lifted', formatNumber(inject + factory)),
    figure('Blocked sites', formatNumber(blocked)),
    figure('Findings', formatNumber(summary.findings)),
  );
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
