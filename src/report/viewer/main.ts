import { PAGE_DATA_ID, type PageData } from '../page-data';
import { Details } from './details';
import { el } from './dom';
import { GraphPanel } from './graph/graph-panel';
import { header } from './header';
import { listings } from './listings';
import { Model } from './model';
import { noticeBar } from './notice';
import { rankingPanel } from './ranking';
import { Store } from './store';
import { tabbedPanel } from './tabs';

const model = new Model(JSON.parse(document.getElementById(PAGE_DATA_ID)?.textContent ?? '') as PageData);
const store = new Store(model);
const graph = new GraphPanel(model, store);

// The graph starts last, so that on each change the panels have taken their space before it is laid out.
document.body.append(
  header(model, store),
  noticeBar(store),
  el(
    'main',
    {},
    rankingPanel(model, store),
    tabbedPanel(store, graph.element, listings(model, store)),
    new Details(model, store, () => graph.goUp()).element,
  ),
);
store.watch(['subject', 'tab'], ({ subject, tab }) => {
  document.body.classList.toggle('table-and-class', subject.kind === 'class' && tab !== 'graph');
});
graph.start();

document.addEventListener('keydown', (event) => {
  const typing = event.target instanceof HTMLInputElement && event.target.type !== 'checkbox';
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === '/') document.getElementById('search')?.focus();
  else if (event.key === 'b') store.go({ stage: store.state.stage === 'before' ? 'after' : 'before' });
  else if (event.key === 'Escape') graph.goUp();
  else return;
  event.preventDefault();
});
