// A shared object that both a class and one of its bases use is one parameter, so that one fake serves them both.
import { valueAt, type ValueId } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import { moduleScopeOf } from '../../graph/module-scope/module-scope';
import type { ClassNode, Module } from '../../graph/types';
import type { CommonObject, Dependency, Forwarded, Parameter, PlannedSignature } from '../types';
import { isTyped } from './factories';

/** Equal for two top-level names, in any files, that were given the same value. */
export function identityOfName(graph: Graph, module: Module, id: ValueId): string | undefined {
  const { values } = module.facts;
  const value = valueAt(values, id);
  const fileOf = (source: number): string | undefined => graph.resolver.index.targetOf(module, source)?.path;
  if (value.kind === 'import') {
    const file = fileOf(value.source);
    return file && `import ${file} ${value.name}`;
  }
  if (value.kind !== 'variable') return undefined;
  const held = valueAt(values, value.holds[0] ?? id);
  const whole = held.kind === 'member' && held.name !== null ? valueAt(values, held.of) : held;
  const file = whole.kind === 'require' && value.holds.length === 1 ? fileOf(whole.source) : undefined;
  if (file === undefined || !moduleScopeOf(graph).bindings.isSameForEveryImporter(module, id))
    return `variable ${module.path} ${id}`;
  return `require ${file} ${held.kind === 'member' ? `.${held.name}` : ''}`;
}

function identityOf(graph: Graph, { factory, sites: [site] }: Dependency): string | undefined {
  return factory ? undefined : site.kind.identityOf?.(graph, site);
}

/**
 * Whether it can read a field that a base sets. A typed field would be `private`, and only a `class` is sure to run its
 * base's constructor on the same object.
 */
function sharesFields(node: ClassNode): boolean {
  return lineageOf(node).every(
    (it) => !isTyped(it) && it.facts.form === 'class' && !it.facts.ownConstructor?.returnsObject,
  );
}

/** What the subclasses of its class need to know of a dependency. */
export function commonObjectOf(graph: Graph, base: PlannedSignature, dependency: Dependency): CommonObject | undefined {
  const identity = identityOf(graph, dependency);
  const { stored, inheritedField } = dependency;
  const field = stored?.form === 'plain' ? stored.name : inheritedField;
  if (identity === undefined) return undefined;
  const { name } = base.added.find((it) => it.common?.identity === identity)?.common ?? dependency;
  return { identity, name, field };
}

/** The new parameters of the base that the class would take for itself too, by their names in the base. */
export function commonDependencies(
  graph: Graph,
  ofBase: readonly Parameter[],
  dependencies: readonly Dependency[],
): Map<string, Dependency> {
  const byIdentity = new Map(dependencies.map((it) => [identityOf(graph, it), it]));
  const common = new Map<string, Dependency>();
  for (const parameter of ofBase) {
    const dependency = parameter.common && byIdentity.get(parameter.common.identity);
    if (dependency) common.set(parameter.name, dependency);
  }
  return common;
}

/** Has the class's methods read each object from the field in which a base keeps it, where they can. */
export function inheritFields(toBase: readonly Forwarded[], supplied: ReadonlyMap<string, Dependency>): void {
  for (const { nameInBase = '', common } of toBase) {
    const dependency = supplied.get(nameInBase);
    if (!dependency?.stored || common?.field === undefined || !sharesFields(dependency.owner)) continue;
    dependency.inheritedField = common.field;
    dependency.stored = undefined;
  }
}
