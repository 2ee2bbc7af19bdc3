import { Effect } from '../../graph/effects/effect';
import type { ClassNode } from '../../graph/types';
import type { SitePlan } from '../../lift/types';
import { actsWhenBuilt } from '../injection/forms';
import type { Application } from './application';
import { nestInjectionsOf, injectionsOfClass, type NestInjection } from './injections';
import type { ListedProvider } from './listings';

/** The providers that Nest builds to supply these injections. Not complete if one comes from a package. */
function upstreamOf(
  application: Application,
  injections: readonly NestInjection[],
): { entries: Set<ListedProvider>; isComplete: boolean } {
  const { sources } = application;
  const found = { entries: new Set<ListedProvider>(), isComplete: true };
  const add = ({ token }: NestInjection): void => {
    const providers = token ? application.providersOf(sources.tokenOf(token)) : [];
    found.isComplete &&= providers.length > 0;
    for (const entry of providers) if (entry.listing.module.file.role !== 'test') found.entries.add(entry);
  };
  injections.forEach(add);
  for (const entry of found.entries) nestInjectionsOf(sources, entry).forEach(add);
  return found;
}

/** Whether Nest builds the class once for each module that lists it, in tests too. */
export function isBuiltOncePerModule(application: Application, node: ClassNode): boolean {
  const { sources } = application;
  const own = application.entriesBuilding(node);
  const { entries, isComplete } = upstreamOf(application, injectionsOfClass(sources, node));
  // A package's class may ask for the request.
  const isOpaque = ({ form, subject }: ListedProvider): boolean =>
    form === 'class' && sources.referentAt(subject)?.kind !== 'class';
  return (
    isComplete &&
    !application.hasRequestScope() &&
    new Set(own.map(({ listing }) => listing)).size === own.length &&
    own.every(
      ({ lifetime, token }) => lifetime === 'singleton' && !application.overridden.has(sources.tokenOf(token)),
    ) &&
    ![...entries].some(isOpaque)
  );
}

/** Whether a module may list the class and yet not build it. Nest would build a singleton for it all the same. */
export function mayBeLeftOut(application: Application, node: ClassNode): boolean {
  const { sources } = application;
  const isReplaced = (entry: ListedProvider): boolean =>
    application.providersOf(sources.tokenOf(entry.token)).some((it) => it !== entry && it.listing === entry.listing);
  return application.entriesBuilding(node).some((entry) => entry.isConditional || isReplaced(entry));
}

/** Nest builds a class's dependencies side by side, so a new one no longer waits for what the others set up. */
export function mayNeedEarlierProvider(application: Application, site: SitePlan): boolean {
  const { sources, graph } = application;
  const { owner, facts } = site;
  if (!actsWhenBuilt(graph, site)) return false;
  const injections = injectionsOfClass(sources, owner);
  const awaited = upstreamOf(
    application,
    injections.filter((_it, position) => facts.parameters.includes(position)),
  ).entries;
  return [...upstreamOf(application, injections).entries].some((entry) => {
    if (awaited.has(entry)) return false;
    const built = entry.form === 'class' ? sources.referentAt(entry.subject) : undefined;
    return built?.kind === 'class'
      ? (graph.effects.ofConstruction(built) & Effect.writes) !== 0
      : entry.form === 'factory';
  });
}
