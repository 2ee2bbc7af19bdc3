import { append } from '../project/helpers/collections';
import type { Graph } from '../graph/graph';
import { NamedModules } from '../graph/module-scope/named-modules';
import { REASONS, type Reason } from './reasons';
import type { LiftPlan, SitePlan } from './types';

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

const listed = (items: readonly string[]): string =>
  items.slice(0, MOST_LISTED).join(', ') +
  (items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : '');

/** The folders that hold classes and were not edited, although nobody excluded them. */
export function notesOnSetAside({ classes }: Graph): string[] {
  const all = classes.flatMap(({ module: { file } }) => (file.role === 'source' && file.setAside) || []);
  return Object.entries({ vendored: "other people's code", benchmarks: 'benchmarks' }).flatMap(([kind, words]) => {
    const paths = [...new Set(all.filter((it) => it.kind === kind).map((it) => it.path))];
    if (paths.length === 0) return [];
    return `Left alone as ${words}: ${listed(paths)}. To include such a folder, add its path to the command.`;
  });
}

/** What each construction now runs ahead of, for the user to check. */
export function notesOnEager({ classes }: LiftPlan): string[] {
  const sites = classes.flatMap(({ dependencies }) => dependencies.flatMap((it) => it.sites));
  return sites.flatMap(({ owner, facts, targetName, overtakes }) => {
    if (!overtakes) return [];
    const place = `${owner.module.path}:${facts.line}`;
    return `${place}: with --eager, ${owner.name} builds ${targetName} before ${listed(overtakes)}.`;
  });
}

/** One line for each reason that kept in place what a flag asked for. The report explains only `new`. */
export function notesOnBlocked({ requested }: LiftPlan, isInjected: boolean): string[] {
  const alike = new Map<string, SitePlan[]>();
  // Wiring goes on to lift in the classes that a container builds, and says what it leaves there.
  const left = requested.filter(({ reason }) => !isInjected || reason !== 'decorated-class');
  for (const site of left) if (site.verdict === 'blocked') append(alike, `${site.kind.noun} ${site.reason}`, site);
  return [...alike.values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const { message, remedy }: Reason = REASONS[first.reason];
    const place = `${first.owner.module.path}:${first.facts.line}`;
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return `Left the ${first.kind.noun} at ${place}${more}: ${message}. ${remedy ?? ''}`.trimEnd();
  });
}
