import { groupBy } from '../../project/helpers/collections';
import type { Side } from '../build/class-graph';
import { EDGE_LABELS, kindAt } from '../edges';
import { isOpenAt } from '../io';
import type { Term } from '../terms';
import type { IoRoute, ReportClass, ReportFinding, ReportSite } from '../types';
import { fateOfRoute, nameOfRoute } from '../why';
import { describeOrigin, formatInstability, formatNumber, placeOf } from '../wording';
import { badge, definitionsOf, el, fill, prose, termLabel, type Child } from './dom';
import { classLink, withRemedy } from './listings';
import type { Model } from './model';
import { drawDiff, linkTo, section, titled, type Section } from './sections';
import { atEachStage, beforeAndAfter, markedAsNow, onlyAt } from './staged';
import type { Store } from './store';

/** Everything about the chosen class. */
export class Details {
  readonly element = el('aside', { class: 'details scroll', 'aria-label': 'Chosen class', tabindex: -1 });

  constructor(
    private readonly model: Model,
    private readonly store: Store,
    private readonly close: () => void,
  ) {
    store.watch(['subject'], ({ subject }) => {
      const hadFocus = this.element.contains(document.activeElement);
      this.element.hidden = subject.kind !== 'class';
      fill(this.element, subject.kind === 'class' ? this.describe(model.graph.get(subject.id)) : []);
      if (hadFocus)
        (this.element.hidden ? document.querySelector<HTMLElement>('[role=tab][tabindex="0"]') : this.element)?.focus();
      this.element.scrollTo(0, 0);
    });
  }

  private describe(entry: ReportClass): Child[] {
    const { report, excerpts } = this.model;
    const isOwn = ({ ownerId }: ReportSite | ReportFinding): boolean => ownerId === entry.id;
    const sites = groupBy(report.sites.filter(isOwn), ({ verdict }) => verdict === 'keep');
    const diff = excerpts?.diffs[entry.id];
    const sections = [
      section('I/O', entry.io, drawRoute, 6),
      this.neighbours('Dependencies', entry, 'dependencies'),
      this.neighbours('Dependants', entry, 'dependants'),
      diff === undefined ? undefined : titled('What lift changes', [], drawDiff(diff)),
      section('Sites', sites.get(false) ?? [], (site) => this.site(site), 5),
      section('Findings', report.findings.filter(isOwn), (finding) => this.finding(finding), 5),
      this.hidden(entry),
      section('Kept as they are', sites.get(true) ?? [], (site) => this.site(site), 5),
    ].filter((it) => it !== undefined);
    return [
      el(
        'div',
        { class: 'heading' },
        el('h2', {}, entry.name),
        el('button', { class: 'plain', 'aria-label': 'Close', onclick: this.close }, '✕'),
      ),
      el('p', { class: 'place' }, describeOrigin(entry), this.cycleMark(entry)),
      entry.why && el('p', { class: 'why' }, ...prose(entry.why)),
      figures(entry),
      el('details', { class: 'evidence' }, el('summary', {}, 'What these mean'), definitionsOf(FIGURE_TERMS)),
      sections.length > 2 && el('nav', { 'aria-label': 'Sections' }, ...sections.map(linkTo)),
      ...sections.map(({ element }) => element),
    ];
  }

  private cycleMark({ id }: ReportClass): Child {
    const index = this.model.cycleOf(id);
    if (index === undefined) return null;
    const onclick = (): void => this.store.show({ kind: 'cycle', index });
    return el('button', { class: 'badge', 'data-kind': 'cycle', onclick }, `in cycle ${index + 1}`);
  }

  private hidden(entry: ReportClass): Section | undefined {
    const { graph } = this.model;
    return section('Hidden dependencies', graph.hiddenWithFates(entry.id), ({ id, via, touches, stays }) =>
      el(
        'li',
        { class: 'row' },
        this.link(id),
        ...stagedBadges(touches, stays),
        via && el('span', { class: 'muted' }, `via ${graph.get(via).name}`),
      ),
    );
  }

  private site(site: ReportSite): HTMLElement {
    const evidence = site.evidence.map((line) => el('li', {}, ...prose(line)));
    return el(
      'li',
      { class: 'card' },
      cardHeading(badge(site.verdict), this.link(site.targetId, site.target), `${site.reason}, line ${site.line}`),
      this.code(site),
      ...withRemedy(site),
      evidence.length > 0 &&
        el('details', { class: 'evidence' }, el('summary', {}, 'Service or value?'), el('ul', {}, ...evidence)),
    );
  }

  private finding(finding: ReportFinding): HTMLElement {
    const heading = cardHeading(badge('finding', finding.rule), markedAsNow('now'), `line ${finding.line}`);
    return el('li', { class: 'card' }, heading, this.code(finding), ...withRemedy(finding));
  }

  /** One row for each class, with every way in which the two are tied. */
  private neighbours(title: string, { id }: ReportClass, side: Side): Section | undefined {
    const byClass = groupBy(this.model.graph[side](id), (edge) => (side === 'dependencies' ? edge.to : edge.from));
    return section(
      title,
      [...byClass],
      ([other, edges]) => {
        const labels = atEachStage((stage) =>
          [...new Set(edges.map((edge) => kindAt(edge, stage)))].map((kind) =>
            el('span', { class: 'kind', style: `color: var(--${kind})` }, EDGE_LABELS[kind]),
          ),
        );
        const asInterface =
          edges.every(({ viaInterface }) => viaInterface) && el('span', { class: 'kind muted' }, 'as an interface');
        return el('li', { class: 'row' }, this.link(other), el('span', {}, ...labels, asInterface));
      },
      8,
    );
  }

  private link(id: string | null, name?: string): Child {
    return classLink(this.model, this.store, id, name);
  }

  private code(place: { file: string; line: number }): Child {
    const code = this.model.excerpts?.lines[placeOf(place)];
    return code && el('pre', { class: 'line' }, code);
  }
}

const cardHeading = (mark: Child, subject: Child, place: string): HTMLElement =>
  el('div', { class: 'row' }, mark, subject, el('span', { class: 'muted' }, place));

const FIGURE_TERMS = ['hard-wired', 'hidden', 'score', 'fan-in', 'fan-out', 'instability', 'site'] as const;

function figures(entry: ReportClass): HTMLElement {
  const figure = (term: Term, value: Child, mark?: Child): HTMLElement =>
    el('div', {}, el('dt', {}, termLabel(term), mark), el('dd', {}, value));
  return el(
    'dl',
    {},
    figure('hard-wired', beforeAndAfter(entry.before.hardWired, entry.after.hardWired)),
    figure('hidden', beforeAndAfter(entry.before.hidden, entry.after.hidden)),
    figure('score', entry.score.toFixed(1), markedAsNow()),
    figure('fan-in', formatNumber(entry.fanIn)),
    figure('fan-out', formatNumber(entry.fanOut)),
    figure('instability', formatInstability(entry.instability)),
  );
}

function stagedBadges(kinds: readonly string[], staysAfterMigrate: boolean): HTMLElement[] {
  const badges = kinds.map((kind) => badge('resource', kind));
  return staysAfterMigrate ? badges : [onlyAt('before', ...badges), onlyAt('after', badge('inject', 'replaceable'))];
}

function drawRoute(route: IoRoute): HTMLElement {
  return el(
    'li',
    { class: 'row' },
    el('code', {}, nameOfRoute(route)),
    ...stagedBadges(route.does, isOpenAt(route, 'after')),
    el('span', { class: 'muted' }, ...prose(fateOfRoute(route))),
  );
}
