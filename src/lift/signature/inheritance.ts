import { UNKNOWN, valueAt } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { baseClassOf, descendantsOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { Names, upperFirst } from '../../source/names';
import { passesAllToBase, type ArgumentCount } from '../safety/arguments';
import { callOfBase } from '../safety/storage';
import type { Forwarded, Parameter, PlacedType, PlannedSignature } from '../types';
import { instantiatesTypeof, isTyped } from './factories';
import { composed, isDottedName, placed, placedPath, writable } from './placed-types';

/** A type for one of the base's parameters that needs no name but the base's own. */
function typeByPosition(node: ClassNode, base: PlannedSignature, position: number): PlacedType | undefined {
  const { facts, module } = node;
  const { baseText = '', baseTypeArguments } = facts;
  if (base.isProtected || base.isOverloaded || !isDottedName(baseText)) return undefined;
  const given = baseTypeArguments?.map((it) => placed(it, module)).reduce((list, it) => composed`${list}, ${it}`);
  const name = placedPath(baseText, module);
  return composed`ConstructorParameters<typeof ${name}${given && instantiatesTypeof(node) ? composed`<${given}>` : ''}>[${position}]`;
}

/** The parameters that a class without its own must write out to add any; undefined if it cannot. */
export function repeatedParameters(
  graph: Graph,
  node: ClassNode,
  base: PlannedSignature,
  most: ArgumentCount,
  names: Names,
): Parameter[] | undefined {
  const isForeign = node.base !== undefined && !baseClassOf(node);
  // The compiler demands that a mixin's constructor takes nothing but a rest parameter.
  const extended = valueAt(node.module.facts.values, node.facts.base ?? UNKNOWN);
  if (extended.kind === 'variable' && extended.parameter && isTyped(node)) return undefined;
  const isNeverGivenAny = most.count === 0 && ![...descendantsOf(node)].some((it) => it.isPublic);
  if ((isForeign || !base.declared) && isNeverGivenAny) return [];
  if (!base.declared || base.isOverloaded) return undefined;
  const repeated = base.declared.map((it, position) => ({
    name: names.claim([it.name.replace(/^_+(?=.)/, ''), `base${upperFirst(it.name)}`], it.name),
    type: writable(graph, it.type, node.module) ?? typeByPosition(node, base, position),
    optional: it.optional,
  }));
  const hasOptionalBeforeRequired = repeated.some(
    (it, position) => it.optional && repeated[position + 1]?.optional === false,
  );
  return isTyped(node) && (hasOptionalBeforeRequired || repeated.some((it) => !it.type)) ? undefined : repeated;
}

/**
 * The base's new parameters, as the class would take them; none if it cannot pass them on. Those in `supplied` get their
 * names from the class's own dependencies, later.
 */
export function forwardedParameters(
  graph: Graph,
  node: ClassNode,
  base: PlannedSignature,
  names: Names,
  { asOneObject, supplied }: { asOneObject: boolean; supplied: ReadonlyMap<string, unknown> },
): Forwarded[] {
  const call = callOfBase(graph, node);
  const position = base.declared?.length;
  if (position === undefined || (!passesAllToBase(node) && (!call || call.spread || call.via === 'apply'))) return [];
  // A mock of the base would record the arguments that are passed on.
  const { module, facts } = node;
  if (facts.base !== undefined && base.added.length > 0 && graph.doubles.mayReplace(module, facts.base)) return [];
  const groupType = writable(graph, base.groupType, module);
  if (base.grouped && asOneObject && supplied.size === 0 && (groupType || !isTyped(node))) {
    const name = names.claim(['dependencies', 'baseDependencies'], 'dependencies');
    return [{ name, nameInBase: undefined, type: groupType, optional: true }];
  }
  const forwarded = base.added.map(({ name, type, common }, index) => {
    const whole = typeByPosition(node, base, position + (base.grouped ? 0 : index));
    const fallback = whole && base.grouped ? composed`NonNullable<${whole}>['${name}']` : whole;
    return { name, nameInBase: name, type: writable(graph, type, node.module) ?? fallback, optional: true, common };
  });
  if (isTyped(node) && forwarded.some((it) => !it.type)) return [];
  return forwarded.map((it) => {
    if (supplied.has(it.nameInBase)) return it;
    const name = (it.common?.name ?? it.name).replace(/^_+(?=.)/, '');
    return { ...it, name: names.claim([name, `base${upperFirst(name)}`], name) };
  });
}
