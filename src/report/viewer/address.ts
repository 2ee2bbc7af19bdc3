// The view as the part of the address after `#`, so that Back and reloading work and a view can be linked to.
import { ROOT_FOLDER } from '../folders';
import type { Stage } from '../types';
import type { Model } from './model';

/** What the graph is about. */
export type GraphSubject =
  { kind: 'folder'; path: string } | { kind: 'class'; id: string } | { kind: 'cycle'; index: number };

export interface View {
  subject: GraphSubject;
  tab: string;
  stage: Stage;
  depth: number;
  /** Folders that the reader opened or closed, against what the view would choose. */
  toggled: ReadonlySet<string>;
  /** How many times the reader asked for more nodes. */
  extra: number;
}

/** What an address asked for that this report lacks, and the classes that it may have meant. */
export interface Notice {
  text: string;
  choices: string[];
}

const OVERVIEW: GraphSubject = { kind: 'folder', path: ROOT_FOLDER };

export function addressOf({ subject, tab, stage, depth, toggled, extra }: View): string {
  const address = new URLSearchParams();
  if (subject.kind === 'cycle') address.set('cycle', `${subject.index + 1}`);
  else address.set(subject.kind, subject.kind === 'class' ? subject.id : subject.path);
  if (tab !== 'graph') address.set('tab', tab);
  if (stage !== 'before') address.set('stage', stage);
  if (subject.kind === 'class') address.set('depth', `${depth}`);
  for (const path of toggled) address.append('toggle', path);
  if (extra > 0) address.set('more', `${extra}`);
  return `#${address}`;
}

export function viewAt(model: Model, hash: string): View & { notice: Notice | undefined } {
  // A pasted `#class=src/a.js#A` has a second `#`, which is part of the value.
  const address = new URLSearchParams(hash.slice(1));
  const count = (key: string): number => Math.max(0, Number.parseInt(address.get(key) ?? '', 10) || 0);
  const found = subjectAt(model, address);
  return {
    subject: 'kind' in found ? found : OVERVIEW,
    notice: 'kind' in found ? undefined : found,
    tab: address.get('tab') ?? 'graph',
    stage: address.get('stage') === 'after' ? 'after' : 'before',
    depth: count('depth') || (model.report.summary.focus?.depth ?? 1),
    toggled: new Set(address.getAll('toggle')),
    extra: count('more'),
  };
}

function subjectAt(model: Model, address: URLSearchParams): GraphSubject | Notice {
  const { report, tree } = model;
  const wanted = address.get('class') ?? (address.size === 0 ? report.summary.focus?.id : undefined);
  if (wanted !== undefined) return classAt(model, wanted);
  const [cycle, path] = [address.get('cycle'), address.get('folder') ?? ROOT_FOLDER];
  if (cycle !== null) {
    const index = Number(cycle) - 1;
    return report.cycles[index] ? { kind: 'cycle', index } : missing(`cycle ${cycle}`);
  }
  return tree.has(path) ? { kind: 'folder', path } : missing(`folder ${path} with classes that depend on others`);
}

/** A class that moved to another file since the link was made still has its name. */
function classAt({ report, graph }: Model, wanted: string): GraphSubject | Notice {
  if (graph.has(wanted)) return { kind: 'class', id: wanted };
  const name = wanted.slice(wanted.lastIndexOf('#') + 1);
  const choices = report.classes.filter((entry) => entry.name === name).map(({ id }) => id);
  const [only] = choices;
  if (only === undefined) return missing(`class ${wanted}`);
  if (choices.length === 1 && wanted === name) return { kind: 'class', id: only };
  const problem = wanted === name ? `Several classes are named ${name}.` : missing(`class ${wanted}`).text;
  return { text: `${problem} Did you mean:`, choices };
}

function missing(what: string): Notice {
  return { text: `This report has no ${what}.`, choices: [] };
}
