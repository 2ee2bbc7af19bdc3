// When a container can hand over the instance itself, and when only a function that the class calls where the `new` was.
import type * as t from '@babel/types';
import { Effect } from '../../graph/effects/effect';
import type { Graph } from '../../graph/graph';
import { lineageOf, ownMemberNames } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import type { SitePlan } from '../../lift/types';
import { mayBeThenable } from '../../wire/registrations/thenables';
import type { Sources } from '../reading/sources';
import type { InjectorContext } from './injector';
import { loads } from './loads';
import { isHiddenMember } from '../../source/tree';
import { stepsOf } from '../../graph/functions';

/** Whether the site, in a constructor or a field, does anything that other code could notice. */
export function actsWhenBuilt({ effects }: Graph, { owner, facts }: SitePlan): boolean {
  if (facts.place !== 'field' && facts.place !== 'constructor') return false;
  const holder = facts.place === 'field' ? owner.facts.initialiser : owner.facts.ownConstructor?.function;
  return (effects.ofSteps(owner.module, stepsOf(owner, holder, facts.steps)) & Effect.anything) !== Effect.none;
}

/** Decorator metadata names the class while its owner's file loads, when a cycle of imports may not have reached it. */
export function isDefinedLate(sources: Sources, { owner, target, facts }: SitePlan): boolean {
  const { module } = owner;
  if (target?.kind === 'class' && target.module === module) return target.facts.start > owner.facts.start;
  const binding = sources.of(module).bindings.get(facts.calleeText.split('.')[0] ?? '');
  // A barrel in the cycle hands on nothing until it has loaded.
  const through = binding?.kind === 'import' ? sources.imported(module, binding.specifier) : undefined;
  const homes = [through, target?.kind === 'class' ? target.module : undefined];
  return sources.graph.importCycles.has(module) && homes.some((it) => it && loads(sources.graph, it, module));
}

/** Whether the instance may have a method that the library calls on what it holds. */
export function mayHaveHooks({ sources, entry: { hooks } }: InjectorContext, { target }: SitePlan): boolean {
  if (!hooks || target?.kind === 'external') return false;
  if (!target || sources.graph.hierarchy.foreignBaseOf(target) === 'unknown') return true;
  return lineageOf(target).some((it) => ownMemberNames(it).some((name) => hooks.test(name ?? '')));
}

/** The container builds an argument before all of the constructor, its defaults and its injected properties. */
function mayOvertake(graph: Graph, site: SitePlan): boolean {
  const { owner } = site;
  const hasDefaults = (owner.facts.ownConstructor?.firstBodyStep ?? 0) > 0;
  const injectsProperties = lineageOf(owner).some(({ facts }) => facts.fields.some((it) => it.decorated));
  return (hasDefaults || injectsProperties) && actsWhenBuilt(graph, site);
}

function hasHiddenStatics(sources: Sources, node: ClassNode): boolean {
  const isHidden = (it: t.Node): boolean => it.type.startsWith('ClassPrivate') || isHiddenMember(it);
  return sources.syntaxOf(node).members.some((it) => 'static' in it && it.static && isHidden(it));
}

/** Whether a registration that builds the instance would differ from the site. */
export function differsAsInstance({ sources, entry }: InjectorContext, site: SitePlan): boolean {
  const { graph } = sources;
  const { owner, target, facts } = site;
  // Asking the container again for what the constructor was given may yield another instance.
  if (facts.needsContext || facts.parameters.length > 0 || mayOvertake(graph, site)) return true;
  // Outside the class, its private static members are out of reach.
  if (facts.freeNames.includes(owner.name) && hasHiddenStatics(sources, owner)) return true;
  if (owner.module.settings.decoratorMetadata && isDefinedLate(sources, site)) return true;
  if (!entry.awaitsInstances) return false;
  return (
    !target ||
    mayBeThenable(target, facts.calleeText, (name) => graph.project.installedPackage(owner.module.path, name))
  );
}
