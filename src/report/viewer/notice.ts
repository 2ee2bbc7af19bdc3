import { el, fill } from './dom';
import type { Store } from './store';

const MOST_CHOICES = 8;

/** Says when a link asks for something that the report does not have. */
export function noticeBar(store: Store): HTMLElement {
  const bar = el('p', { class: 'notice', role: 'alert' });
  store.watch(['notice'], ({ notice }) => {
    const choices = (notice?.choices ?? [])
      .slice(0, MOST_CHOICES)
      .map((id) => el('button', { class: 'link', onclick: () => store.show({ kind: 'class', id }) }, id));
    bar.hidden = notice === undefined;
    fill(bar, [notice?.text, ...choices]);
  });
  return bar;
}
