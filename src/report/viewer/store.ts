import { ROOT_FOLDER } from '../folders';
import { EDGE_KINDS, type EdgeKind, type Stage } from '../types';
import type { Model } from './model';

/** What the graph is about. It is kept in the address, so the Back button works and a view can be linked to. */
export type Subject =
  { kind: 'folder'; path: string } | { kind: 'class'; id: string } | { kind: 'cycle'; index: number };

export interface State {
  subject: Subject;
  tab: string;
  stage: Stage;
  kinds: ReadonlySet<EdgeKind>;
  depth: number;
  markCycles: boolean;
  /** Folders that the reader opened or closed, against what the view would choose. */
  toggled: ReadonlySet<string>;
  /** How many times the reader asked for more nodes. */
  extra: number;
  dark: boolean;
}

export class Store {
  state: State;
  private readonly watchers: { keys: (keyof State)[]; draw: (state: State) => void }[] = [];

  constructor(private readonly model: Model) {
    const dark = matchMedia('(prefers-color-scheme: dark)');
    this.state = {
      ...freshView(this.subjectInAddress()),
      stage: 'before',
      kinds: new Set(EDGE_KINDS),
      depth: model.report.summary.focus?.depth ?? 1,
      markCycles: true,
      dark: dark.matches,
    };
    dark.addEventListener('change', () => this.update({ dark: dark.matches }));
    addEventListener('hashchange', () => {
      const subject = this.subjectInAddress();
      if (addressOf(subject) !== addressOf(this.state.subject)) this.update(freshView(subject));
    });
  }

  /** Draws now, and again whenever one of `keys` changes. */
  watch(keys: (keyof State)[], draw: (state: State) => void): void {
    this.watchers.push({ keys, draw });
    draw(this.state);
  }

  update(change: Partial<State>): void {
    const before = this.state;
    this.state = { ...before, ...change };
    for (const { keys, draw } of this.watchers)
      if (keys.some((key) => before[key] !== this.state[key])) draw(this.state);
  }

  show(subject: Subject, tab = 'graph'): void {
    this.update({ ...freshView(subject), tab });
    location.hash = addressOf(subject);
  }

  private subjectInAddress(): Subject {
    const { report, graph } = this.model;
    const address = new URLSearchParams(location.hash.slice(1));
    const id = address.get('class') ?? (address.size === 0 ? report.summary.focus?.id : undefined);
    if (id !== undefined && graph.has(id)) return { kind: 'class', id };
    const index = Number(address.get('cycle')) - 1;
    if (report.cycles[index]) return { kind: 'cycle', index };
    return { kind: 'folder', path: address.get('folder') ?? ROOT_FOLDER };
  }
}

function freshView(subject: Subject): Pick<State, 'subject' | 'tab' | 'toggled' | 'extra'> {
  return { subject, tab: 'graph', toggled: new Set(), extra: 0 };
}

function addressOf(subject: Subject): string {
  if (subject.kind === 'cycle') return `cycle=${subject.index + 1}`;
  return `${subject.kind}=${encodeURIComponent(subject.kind === 'class' ? subject.id : subject.path)}`;
}

export function toggledIn<Item>(items: ReadonlySet<Item>, item: Item): Set<Item> {
  const result = new Set(items);
  if (!result.delete(item)) result.add(item);
  return result;
}
