import { builtClasses } from '../build/built-classes';
import { kindsOf, routesAt } from '../io';
import { byRank } from '../metrics/rank';
import type { Term } from '../terms';
import type { Coupling, ReportFolder } from '../types';
import { describeUsers, formatInstability, describeOrigin, placeOf } from '../wording';
import type { GraphSubject } from './address';
import { badge, breakable, el, prose, type Child } from './dom';
import type { Model } from './model';
import { atEachStage, beforeAndAfter, ioBadges } from './staged';
import type { Store } from './store';
import { sortableTable, type TableColumn } from './table';

export interface TableTab {
  id: string;
  title: string;
  count: number;
  draw(): HTMLElement;
}

export function classLink({ graph }: Model, store: Store, id: string | null, name = ''): Child {
  if (id === null || !graph.has(id)) return name;
  const onclick = (): void => store.show({ kind: 'class', id }, store.state.tab);
  return el(
    'button',
    { class: 'link', title: describeOrigin(graph.get(id)), onclick },
    ...breakable(graph.get(id).name),
  );
}

export function listings(model: Model, store: Store): TableTab[] {
  const { report } = model;
  const listing = <Row>(title: string, rows: readonly Row[], columns: TableColumn<NoInfer<Row>>[]): TableTab => {
    const id = title.toLowerCase();
    return { id, title, count: rows.length, draw: () => sortableTable(id, rows, columns) };
  };
  const link = (id: string | null, name?: string | null): Child[] => [classLink(model, store, id, name ?? '')];
  const show = (subject: GraphSubject, ...label: Child[]): HTMLElement =>
    el('button', { class: 'link', onclick: () => store.show(subject) }, ...label);
  const classes = report.classes.filter(({ selected }) => selected).sort(byRank);
  const cycles = report.cycles.map((members, index) => ({ index, members, cut: model.cutOf(index) }));
  const coupling = couplingColumns(store);

  return [
    listing('Findings', report.findings, [
      { title: 'Rule', value: ({ rule }) => rule, draw: ({ rule }) => [badge('finding', rule)] },
      { title: 'Class', value: ({ owner }) => owner ?? '', draw: ({ ownerId, owner }) => link(ownerId, owner) },
      { title: 'Finding', value: ({ message, remedy }) => `${message} ${remedy}`, draw: withRemedy, onlyNow: true },
      PLACE,
    ]),
    listing('Sites', report.sites, [
      { title: 'Verdict', term: 'site', value: ({ verdict }) => verdict, draw: ({ verdict }) => [badge(verdict)] },
      { title: 'Class', value: ({ owner }) => owner, draw: ({ ownerId, owner }) => link(ownerId, owner) },
      { title: 'Builds', value: ({ target }) => target, draw: ({ targetId, target }) => link(targetId, target) },
      {
        title: 'Reason',
        value: ({ reason, message, remedy }) => `${reason} ${message} ${remedy ?? ''}`,
        draw: withRemedy,
      },
      PLACE,
    ]),
    listing('Built', builtClasses(report), [
      { title: 'Class', value: ({ name }) => name, draw: ({ id, name }) => link(id, name) },
      { title: 'Taken for a', value: ({ isService }) => (isService ? 'service' : 'value') },
      { title: 'Sites lifted', term: 'site', value: ({ lifted }) => lifted },
      { title: 'Blocked', value: ({ blocked }) => blocked },
      { title: 'Kept', value: ({ kept }) => kept },
      {
        title: 'To overrule, in unnew.config.json',
        value: ({ overrule }) => overrule,
        draw: ({ overrule }) => [el('code', {}, overrule)],
      },
    ]),
    listing('Classes', classes, [
      { title: 'Class', value: ({ name, file }) => `${name} ${file}`, draw: ({ id }) => link(id) },
      {
        title: 'I/O',
        term: 'I/O',
        value: (entry) => kindsOf(routesAt(entry, store.state.stage)).join(' '),
        draw: ioBadges,
      },
      {
        title: 'Score',
        term: 'score',
        onlyNow: true,
        value: ({ score }) => score,
        draw: ({ score }) => [score.toFixed(1)],
      },
      ...coupling,
    ]),
    listing('Folders', report.folders, [
      {
        title: 'Folder',
        value: ({ path }) => path,
        draw: ({ path }) => [model.tree.has(path) ? show({ kind: 'folder', path }, ...breakable(path)) : path],
      },
      { title: 'Classes', value: (folder) => folder.classes },
      ...coupling,
      {
        title: 'Hidden ones reach',
        value: (folder: ReportFolder) => folder[store.state.stage].reaches.join(' '),
        draw: (folder) => atEachStage((stage) => folder[stage].reaches.map((resource) => badge('resource', resource))),
      },
    ]),
    listing('Cycles', cycles, [
      {
        title: 'Cycle',
        value: ({ index }) => `Cycle ${`${index + 1}`.padStart(6)}`,
        draw: ({ index }) => [show({ kind: 'cycle', index }, `Cycle\u00a0${index + 1}`)],
      },
      { title: 'Classes', value: ({ members }) => members.length },
      { title: 'Cheapest edge to cut', value: ({ cut }) => (cut ? model.describeCut(cut) : '') },
      { title: 'Members', value: ({ members }) => members.join(' '), draw: ({ members }) => [nameSome(members)] },
    ]),
    listing('Shareable', report.sharing, [
      { title: 'Class', value: ({ target }) => target, draw: ({ targetId, target }) => link(targetId, target) },
      { title: 'Built alike for', value: describeUsers },
      { title: 'If shared', value: ({ warning }) => warning },
    ]),
    listing('Skipped', report.skipped, [
      { title: 'File', value: placeOf },
      { title: 'Reason', value: ({ reason }) => reason },
    ]),
  ].filter(({ id, count }) => count > 0 || id === 'findings');
}

const PLACE: TableColumn<{ file: string; line: number }> = {
  title: 'Place',
  value: ({ file, line }) => `${file}:${`${line}`.padStart(7)}`,
  text: placeOf,
  draw: (place) => [el('span', { class: 'place' }, placeOf(place))],
};

function couplingColumns(store: Store): TableColumn<Coupling>[] {
  const staged = (title: string, term: Term, key: 'hardWired' | 'hidden'): TableColumn<Coupling> => ({
    title,
    term,
    value: (row) => row[store.state.stage][key],
    draw: ({ before, after }) => [beforeAndAfter(before[key], after[key])],
  });
  return [
    staged('Hard-wired', 'hard-wired', 'hardWired'),
    staged('Hidden', 'hidden', 'hidden'),
    { title: 'Fan-in', term: 'fan-in', value: ({ fanIn }) => fanIn },
    { title: 'Fan-out', term: 'fan-out', value: ({ fanOut }) => fanOut },
    {
      title: 'Instability',
      term: 'instability',
      value: ({ instability }) => instability ?? -1,
      draw: ({ instability }) => [formatInstability(instability)],
    },
  ];
}

export function withRemedy({ message, remedy }: { message: string; remedy: string | null }): Child[] {
  return [el('p', {}, ...prose(message)), remedy && el('p', { class: 'remedy' }, ...prose(remedy))];
}

function nameSome(ids: string[]): string {
  const names = ids.slice(0, 12).map((id) => id.slice(id.lastIndexOf('#') + 1));
  return names.join(', ') + (ids.length > names.length ? ', …' : '');
}
