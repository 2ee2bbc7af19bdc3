import type { Side } from '../class-graph';
import { EDGE_LABELS, kindAt } from '../edges';
import type { ReportClass, ReportFinding, ReportSite } from '../types';
import { formatInstability, formatNumber, originOf } from '../wording';
import { badge, el, fill, pagedList, prose, type Child } from './dom';
import { beforeAndAfter } from './header';
import { classLink, withRemedy } from './listings';
import type { Model } from './model';
import type { Store } from './store';

/** Everything about the chosen class. */
export class Details {
  readonly element = el('aside', { class: 'details scroll', 'aria-label': 'Chosen class', tabindex: -1 });

  constructor(
    private readonly model: Model,
    private readonly store: Store,
    private readonly close: () => void,
  ) {
    store.watch(['subject', 'stage'], ({ subject }) => {
      const hadFocus = this.element.contains(document.activeElement);
      this.element.hidden = subject.kind !== 'class';
      fill(this.element, subject.kind === 'class' ? this.describe(model.graph.get(subject.id)) : []);
      if (hadFocus)
        (this.element.hidden ? document.querySelector<HTMLElement>('[role=tab][tabindex="0"]') : this.element)?.focus();
    });
    store.watch(['subject'], () => this.element.scrollTo(0, 0));
  }

  private describe(entry: ReportClass): Child[] {
    const { model, store } = this;
    const sites = model.sitesOf(entry.id);
    const diff = model.diffOf(entry.id);
    const hidden = model.graph.hiddenDependencies(entry.id, store.state.stage);
    hidden.sort((a, b) => Math.sign(b.touches.length) - Math.sign(a.touches.length));
    return [
      el(
        'div',
        { class: 'heading' },
        el('h2', {}, entry.name),
        el('button', { class: 'plain', 'aria-label': 'Close', onclick: this.close }, '✕'),
      ),
      el('p', { class: 'place' }, originOf(entry)),
      this.marks(entry),
      figures(entry),
      section(
        'Sites',
        sites.filter(({ verdict }) => verdict !== 'keep'),
        (site) => this.site(site),
        5,
      ),
      diff && el('details', { open: true }, el('summary', {}, 'What lift changes'), drawDiff(diff)),
      section('Findings', model.findingsOf(entry.id), (finding) => this.finding(finding), 5),
      section('Hidden dependencies', hidden, ({ id, via, touches }) =>
        el(
          'li',
          { class: 'row' },
          this.link(id),
          ...touches.map((resource) => badge('resource', resource)),
          via && el('span', { class: 'muted' }, `via ${model.graph.get(via).name}`),
        ),
      ),
      this.neighbours('Dependencies', entry, 'dependencies'),
      this.neighbours('Dependants', entry, 'dependants'),
      section(
        'Kept as they are',
        sites.filter(({ verdict }) => verdict === 'keep'),
        (site) => this.site(site),
        5,
      ),
    ];
  }

  private marks({ id, touches }: ReportClass): Child {
    const index = this.model.cycleOf(id);
    const cycle =
      index !== undefined &&
      el(
        'button',
        { class: 'badge', 'data-kind': 'cycle', onclick: () => this.store.show({ kind: 'cycle', index }) },
        `in cycle ${index + 1}`,
      );
    return el('p', {}, ...touches.map((resource) => badge('resource', `touches ${resource}`)), cycle);
  }

  private site(site: ReportSite): HTMLElement {
    const evidence = el('ul', {}, ...site.evidence.map((line) => el('li', {}, ...prose(line))));
    return el(
      'li',
      { class: 'card' },
      el(
        'div',
        { class: 'row' },
        badge(site.verdict),
        this.link(site.targetId, site.target),
        el('span', { class: 'muted' }, `line ${site.line}`),
      ),
      this.code(site),
      ...withRemedy(site),
      el('details', { class: 'evidence' }, el('summary', {}, site.reason), site.evidence.length > 0 && evidence),
    );
  }

  private finding(finding: ReportFinding): HTMLElement {
    const heading = el(
      'div',
      { class: 'row' },
      badge('finding', finding.rule),
      el('span', { class: 'muted' }, `line ${finding.line}`),
    );
    return el('li', { class: 'card' }, heading, this.code(finding), ...withRemedy(finding));
  }

  private neighbours(title: string, { id }: ReportClass, side: Side): Child {
    return section(title, this.model.graph[side](id), (edge) => {
      const kind = kindAt(edge, this.store.state.stage);
      const label = el('span', { style: `color: var(--${kind})` }, EDGE_LABELS[kind]);
      return el('li', { class: 'row' }, this.link(side === 'dependencies' ? edge.to : edge.from), label);
    });
  }

  private link(id: string | null, name?: string): Child {
    return classLink(this.model, this.store, id, name);
  }

  private code(place: { file: string; line: number }): Child {
    const code = this.model.codeAt(place);
    return code && el('pre', { class: 'line' }, code);
  }
}

function figures(entry: ReportClass): HTMLElement {
  const values: [string, Child][] = [
    ['Hard-wired', beforeAndAfter(entry.before.hardWired, entry.after.hardWired)],
    ['Hidden', beforeAndAfter(entry.before.hidden, entry.after.hidden)],
    ['Score', entry.score.toFixed(1)],
    ['Fan-in', formatNumber(entry.fanIn)],
    ['Fan-out', formatNumber(entry.fanOut)],
    ['Instability', formatInstability(entry.instability)],
  ];
  return el('dl', {}, ...values.map(([label, value]) => el('div', {}, el('dt', {}, label), el('dd', {}, value))));
}

function section<Item>(title: string, items: readonly Item[], draw: (item: Item) => HTMLElement, pageSize = 12): Child {
  if (items.length === 0) return null;
  const list = el('ul');
  const more = pagedList(list, items, pageSize, draw);
  const summary = el('summary', {}, title, el('span', { class: 'count' }, formatNumber(items.length)));
  return el('details', { open: true }, summary, list, more);
}

const DIFF_LINES: Record<string, string | undefined> = { '+': 'added', '-': 'removed', '@': 'hunk' };

function drawDiff(diff: string): HTMLElement {
  const lines = diff.split('\n').map((line) => el('span', { class: DIFF_LINES[line.charAt(0)] ?? '' }, line));
  return el('pre', { class: 'diff' }, ...lines);
}
