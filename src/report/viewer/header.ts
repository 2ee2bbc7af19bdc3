import type { Stage } from '../types';
import { describeScope, formatNumber, IO_LABEL, TOTAL_LABELS } from '../wording';
import { el, segmented, termLabel, type Child } from './dom';
import type { Model } from './model';
import { searchBox } from './search';
import { beforeAndAfter, markedAsNow } from './staged';
import type { Store } from './store';
import { rememberTheme } from './theme';

export function header(model: Model, store: Store): HTMLElement {
  const { summary } = model.report;
  const stages = [['before', 'Now'] as const, ['after', 'After migrate'] as const];
  const stage = segmented<Stage>('Before or after', stages, (value) => store.go({ stage: value }));
  store.watch(['stage'], (state) => {
    stage.show(state.stage);
    document.body.dataset.stage = state.stage;
  });
  const switchTheme = (): void => {
    store.update({ dark: !store.state.dark });
    rememberTheme(store.state.dark);
  };
  const theme = el('button', { class: 'plain', onclick: switchTheme });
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
  const figure = (label: Child, ...value: Child[]): HTMLElement =>
    el('div', {}, el('dt', {}, label), el('dd', {}, ...value));
  const { inject, factory, blocked } = summary.sites;
  const { before, after, afterAll } = summary.classesDoingIo;
  const withAll = afterAll < after && el('small', {}, ` → ${formatNumber(afterAll)} with `, el('code', {}, '--all'));
  return el(
    'dl',
    { class: 'figures' },
    figure(termLabel('I/O', IO_LABEL), beforeAndAfter(before, after), withAll),
    ...TOTAL_LABELS.map(([key, label, term]) =>
      figure(termLabel(term, label), beforeAndAfter(summary.before[key], summary.after[key])),
    ),
    figure(termLabel('site', 'Sites that can be lifted'), formatNumber(inject + factory)),
    figure(termLabel('site', 'Blocked sites'), formatNumber(blocked)),
    figure(el('span', {}, 'Findings', markedAsNow()), formatNumber(summary.findings)),
  );
}
