import { formatNumber } from '../wording';
import { el, fill } from './dom';
import type { TableTab } from './listings';
import type { Store } from './store';

/** The graph and the tables. A table is built when it is first shown, and then keeps its order and filter. */
export function tabbedPanel(store: Store, graph: HTMLElement, listings: TableTab[]): HTMLElement {
  const tabs = [{ id: 'graph', title: 'Graph', count: undefined, draw: () => graph }, ...listings].map((tab) => ({
    ...tab,
    panel: el('div', { class: 'panel', role: 'tabpanel', 'aria-label': tab.title }),
    button: el(
      'button',
      { role: 'tab', onclick: () => store.go({ tab: tab.id }) },
      tab.title,
      tab.count !== undefined && el('span', { class: 'count' }, formatNumber(tab.count)),
    ),
  }));
  // The canvas has to be on the page from the start, even when the address names another tab.
  tabs[0]?.panel.append(graph);
  const bar = el('div', { role: 'tablist' }, ...tabs.map(({ button }) => button));
  bar.addEventListener('keydown', ({ key }) => {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
    const current = tabs.findIndex(({ id }) => id === store.state.tab);
    const next = tabs.at((current + (key === 'ArrowRight' ? 1 : -1)) % tabs.length);
    if (next) store.go({ tab: next.id });
    next?.button.focus();
  });
  store.watch(['tab'], (state) => {
    // An address can name a tab that this report has no rows for.
    if (!tabs.some(({ id }) => id === state.tab)) return store.update({ tab: 'graph' });
    for (const tab of tabs) {
      const shown = tab.id === state.tab;
      tab.button.setAttribute('aria-selected', String(shown));
      tab.button.tabIndex = shown ? 0 : -1;
      tab.panel.hidden = !shown;
      if (shown && !tab.panel.hasChildNodes()) fill(tab.panel, [tab.draw()]);
    }
  });
  return el('section', { class: 'centre' }, bar, ...tabs.map(({ panel }) => panel));
}
