import { append } from '../graph/collections';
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
