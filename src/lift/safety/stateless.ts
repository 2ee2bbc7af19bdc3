import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { rootOf, valueAt, type ValueId } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { baseClassOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';

/** A class built from more classes than this is not worth proving anything about. */
const MAX_PARTS = 50;

/** Whether code of the class, other than its constructor, changes the object, or any of it hands the object out. */
function changesOrLendsItself({ module, facts }: ClassNode): boolean {
  const { functions, values } = module.facts;
  const isOwn = (id: ValueId): boolean => {
    const root = rootOf(values, id);
    return (root.kind === 'this' || root.kind === 'super') && module.classes[root.index]?.facts === facts;
  };
  // Callbacks are functions of their own, so the whole file is searched.
  return functions.some(({ steps }, index) => {
    const constructs = index === facts.initialiser || index === facts.ownConstructor?.function;
    return steps.some((step) => {
      const [kind, id] = [kindOfStep(step), valueOfStep(step)];
      if (kind === StepKind.lend) return valueAt(values, id).kind === 'this' && isOwn(id);
      return kind === StepKind.write && !constructs && isOwn(id);
    });
  });
}

/** A part that goes into a variable or to a function can be changed there. */
function handsOutPart({ resolver }: Graph, node: ClassNode): boolean {
  const { module } = node;
  return module.facts.taken.some((id) => {
    const root = rootOf(module.facts.values, id);
    const isOwn = root.kind === 'this' && module.classes[root.index] === node;
    return isOwn && resolver.resolve(module, id).some((it) => it.kind === 'instance');
  });
}

/** Adds the classes whose instances the value may be to `parts`. False if it may be anything else that can change. */
function collectParts(graph: Graph, module: Module, id: ValueId, parts: Set<ClassNode>, depth = 0): boolean {
  const value = valueAt(module.facts.values, id);
  if (value.kind === 'primitive' || value.kind === 'typed') return true;
  if (value.kind === 'variable' && !value.reassigned && depth < 4) {
    return value.holds.every((held) => collectParts(graph, module, held, parts, depth + 1));
  }
  if (value.kind === 'either') return value.options.every((it) => collectParts(graph, module, it, parts, depth + 1));
  if (value.kind !== 'instance') return false;
  const built = graph.resolver.resolve(module, value.of);
  return built.length > 0 && built.every((it) => it.kind === 'class' && parts.add(it));
}

const takesOnlyPrimitives = ({ facts }: ClassNode): boolean =>
  facts.sites.every((site) => site.place === 'method' || site.arguments.every((it) => it.kind === 'primitive'));

/**
 * The class and those it is made of, if no instance ever changes after it is built. What a caller passes to the
 * constructor is the caller's to check.
 */
export function statelessParts(graph: Graph, node: ClassNode): Set<ClassNode> | undefined {
  const parts = new Set([node]);
  for (const part of parts) {
    const { module, facts } = part;
    const base = baseClassOf(part);
    if (base) parts.add(base);
    const isOpaque = (part.base !== undefined && !base) || facts.decorators.length > 0;
    if (isOpaque || parts.size > MAX_PARTS || facts.ownConstructor?.returnsObject) return undefined;
    if (facts.fields.some((field) => field.decorated) || !takesOnlyPrimitives(part)) return undefined;
    if (!facts.stores.every(([, id]) => collectParts(graph, module, id, parts))) return undefined;
    if (part.borrowedIn || graph.resolver.members.hasAssignments(graph.resolver.referents.prototype(part)))
      return undefined;
    if (graph.effects.patchedMethods.hasAny(part)) return undefined;
    if (changesOrLendsItself(part) || handsOutPart(graph, part)) return undefined;
  }
  return parts;
}

export const isStateless = (graph: Graph, node: ClassNode): boolean => statelessParts(graph, node) !== undefined;
