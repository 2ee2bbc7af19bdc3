import { ranked, RANKING_RULE } from '../metrics/rank';
import type { ReportClass } from '../types';
import { describeOrigin, plural } from '../wording';
import { el, pagedList, prose } from './dom';
import type { Model } from './model';
import { ioBadges, markedAsNow } from './staged';
import type { Store } from './store';

export function rankingPanel({ report }: Model, store: Store): HTMLElement {
  const classes = ranked(report.classes);
  const list = el('ol');
  const buttons = new Map<string, HTMLElement>();
  const row = (entry: ReportClass, index: number): HTMLElement => {
    const button = el(
      'button',
      {
        title: describeOrigin(entry),
        tabindex: index === 0 ? 0 : -1,
        onclick: () => store.show({ kind: 'class', id: entry.id }),
      },
      el('span', { class: 'name' }, entry.name),
      el('span', { class: 'rank' }, `${index + 1}`),
      el('span', { class: 'why' }, ...prose(entry.why ?? '')),
      el('span', { class: 'facts' }, ...ioBadges(entry), entry.fanIn > 0 && `used by ${plural(entry.fanIn, 'class')}`),
    );
    const { subject } = store.state;
    button.setAttribute('aria-current', `${subject.kind === 'class' && subject.id === entry.id}`);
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
    el('h2', { title: RANKING_RULE }, 'Refactor first', markedAsNow(' (ranked as it is now)')),
    el(
      'div',
      { class: 'scroll' },
      classes.length > 0 ? list : el('p', { class: 'empty' }, 'No class does I/O or hard-wires a dependency.'),
      more,
    ),
  );
}
