import { ranked, SCORE_FORMULA } from '../metrics/score';
import type { ReportClass } from '../types';
import { originOf } from '../wording';
import { badge, el, pagedList } from './dom';
import { beforeAndAfter } from './header';
import type { Model } from './model';
import type { Store } from './store';

export function rankingPanel({ report }: Model, store: Store): HTMLElement {
  const classes = ranked(report.classes);
  const list = el('ol');
  const buttons = new Map<string, HTMLElement>();
  const row = (entry: ReportClass, index: number): HTMLElement => {
    const button = el(
      'button',
      {
        title: originOf(entry),
        tabindex: index === 0 ? 0 : -1,
        onclick: () => store.show({ kind: 'class', id: entry.id }),
      },
      el('span', { class: 'name' }, entry.name),
      el('span', { class: 'score' }, entry.score.toFixed(0)),
      el('span', { class: 'meter', style: `width: ${(100 * entry.score) / classes[0]!.score}%` }),
      el(
        'span',
        { class: 'facts' },
        el('span', {}, beforeAndAfter(entry.before.hidden, entry.after.hidden), ' hidden'),
        el('span', {}, `fan-in ${entry.fanIn}`),
        ...entry.before.reaches.map((resource) => badge('resource', resource)),
      ),
    );
    buttons.set(entry.id, button);
    return el('li', {}, button);
  };
  const more = pagedList(list, classes, 50, row);

  // The list is one stop for Tab; the arrows move within it.
  list.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    const item = document.activeElement?.parentElement;
    (event.key === 'ArrowDown' ? item?.nextElementSibling : item?.previousElementSibling)
      ?.querySelector('button')
      ?.focus();
    event.preventDefault();
  });
  store.watch(['subject'], ({ subject }) => {
    for (const [id, button] of buttons)
      button.setAttribute('aria-current', `${subject.kind === 'class' && subject.id === id}`);
  });
  return el(
    'section',
    { class: 'ranking', 'aria-label': 'Refactor first' },
    el('h2', {}, 'Refactor first'),
    el(
      'div',
      { class: 'scroll' },
      classes.length > 0 ? list : el('p', { class: 'empty' }, 'No class hard-wires a dependency.'),
      more,
    ),
    el('p', { class: 'formula' }, `Score = ${SCORE_FORMULA}`),
  );
}
