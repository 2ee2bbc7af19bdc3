import type { OuterUse } from '../../facts/class-types';
import { valueAt } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { originOf } from '../../graph/module-scope/origins';
import type { ClassNode, KnownClass } from '../../graph/types';
import type { PlacedType } from '../types';
import { placedPath, writable } from './placed-types';

/** The class of a shared instance as a type, where the compiler gives the instance exactly that type. */
export function classTypeOf(
  graph: Graph,
  { module }: ClassNode,
  use: OuterUse,
  target: KnownClass | undefined,
): PlacedType | undefined {
  const isNameable = target?.kind === 'class' && target.facts.declaration && !target.facts.typeParameters;
  if (!isNameable || [module, target.module].some(({ facts }) => facts.types !== 'typescript')) return undefined;
  const origin = originOf(graph.resolver, { module, id: use.value });
  const { values } = origin.module.facts;
  const value = valueAt(values, origin.id);
  // An annotation is one more thing that a variable holds.
  const [held, ...others] = value.kind === 'variable' ? value.holds.map((id) => valueAt(values, id)) : [value];
  const isExact = held?.kind === 'instance' && others.length === 0;
  return isExact ? writable(graph, placedPath(target.name, target.module), module) : undefined;
}
