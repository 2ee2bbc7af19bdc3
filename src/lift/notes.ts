import type { Graph } from '../graph/graph';
import { NamedModules } from '../graph/module-scope/named-modules';
import { groupBy } from '../project/helpers/collections';
import { listed } from '../project/helpers/listed';
import { REASONS } from './reasons';
import type { LiftPlan } from './types';

/** A name that matches no import is most likely misspelt. */
export function notesOnNamedModules({ modules, project }: Graph, specifiers: readonly string[]): string[] {
  const isImported = (named: NamedModules): boolean =>
    [...modules.values()].some((module) =>
      module.facts.imports.some((_, source) => named.isImportedBy(module, source)),
    );
  return [...specifiers, ...(project.config.import ?? [])]
    .filter((it) => !isImported(new NamedModules([it])))
    .map((it) => `Nothing imports "${it}". Name a package, or a file by its path from the project's root.`);
}

const MOST_LISTED = 5;

/** The folders that hold classes and were not edited, although nobody excluded them. */
export function notesOnSetAside({ classes }: Graph): string[] {
  const all = classes.flatMap(({ module: { file } }) => (file.role === 'source' && file.setAside) || []);
  return Object.entries({ vendored: "other people's code", benchmarks: 'benchmarks' }).flatMap(([kind, words]) => {
    const paths = [...new Set(all.filter((it) => it.kind === kind).map((it) => it.path))];
    if (paths.length === 0) return [];
    return `Left alone as ${words}: ${listed(paths, MOST_LISTED)}. To include such a folder, add its path to the command.`;
  });
}

/** What each construction now runs ahead of, for the user to check. */
export function notesOnEager({ classes }: LiftPlan): string[] {
  const sites = classes.flatMap(({ dependencies }) => dependencies.flatMap((it) => it.sites));
  return sites.flatMap(({ owner, facts, targetName, overtakes }) => {
    if (!overtakes) return [];
    const place = `${owner.module.path}:${facts.line}`;
    return `${place}: with --eager, ${owner.name} builds ${targetName} before ${listed(overtakes, MOST_LISTED)}.`;
  });
}

/** One line for each reason that kept in place what a flag asked for. The report explains only `new`. */
export function notesOnBlocked({ requested }: LiftPlan, isInjected: boolean): string[] {
  // Wiring goes on to lift in the classes that a container builds, and says what it leaves there.
  const left = requested.filter(({ reason }) => !isInjected || reason !== 'decorated-class');
  const blocked = left.filter(({ verdict }) => verdict === 'blocked');
  return [...groupBy(blocked, ({ kind, reason }) => `${kind.noun} ${reason}`).values()].map((alike) => {
    const [first] = alike;
    const { message, remedy } = REASONS[first.reason];
    const places = alike.map(({ owner, facts }) => `${owner.module.path}:${facts.line}`);
    return `Left the ${first.kind.noun} at ${listed(places, 1)}: ${message}. ${remedy ?? ''}`.trimEnd();
  });
}
