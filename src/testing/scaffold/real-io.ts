import { IO_NOUNS, type IoKind } from '../../ecosystem/io';
import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { nameOf, valueAt, type ValueId } from '../../facts/values';
import { constructionCode } from '../../graph/effects/touched-members';
import { callbacksIn, callbacksOf, stepsOf } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import { ioOf } from '../../graph/io/known-io';
import { topLevelNameOf } from '../../graph/modules';
import type { ClassNode, Module, Referent } from '../../graph/types';
import { obtain, reachable } from '../../project/helpers/collections';
import { listed } from '../../project/helpers/listed';
import { memoise } from '../../project/helpers/memoise';
import type { ArgumentUses } from './uses';

const MOST_NAMED = 4;

type FakedFields = ArgumentUses['fields'];

/** Enough for `this.users.find().sort().skip().limit().lean()`, where each call and each member is a level. */
const DEEPEST_CHAIN = 16;

const runs = (step: Step): boolean => kindOfStep(step) === StepKind.call || kindOfStep(step) === StepKind.construct;

/** What calling or building it runs directly. A callback is taken to run. */
function calledBy(graph: Graph, referent: Referent): Referent[] {
  const { resolver } = graph;
  if (referent.kind === 'class') {
    const bases = lineageOf(referent).flatMap(({ base }) => (typeof base === 'object' ? base : []));
    return [...constructionCode(graph, referent), ...bases];
  }
  if (referent.kind !== 'function') return [];
  const { module, index } = referent;
  const callbacks = callbacksIn(module, index).map((inner) => resolver.referents.function(module, inner));
  const calls = stepsOf(referent, index).filter(runs);
  return [...callbacks, ...calls.flatMap((it) => resolver.resolve(module, valueOfStep(it)))];
}

/** Whether the callee hangs on something that the constructor was given, for which the test has a fake. */
function isOfArgument({ module }: ClassNode, lineage: ClassNode[], fields: FakedFields, callee: ValueId): boolean {
  const { values } = module.facts;
  const isParameter = (owner: Module, id: ValueId, depth = 0): boolean => {
    const root = valueAt(owner.facts.values, id);
    if (depth > DEEPEST_CHAIN) return false;
    if (root.kind === 'member' && valueAt(owner.facts.values, root.of).kind === 'this')
      return (
        fields.has(root.name ?? '') ||
        lineage.some((it) =>
          it.facts.stores.some(([name, held]) => name === root.name && isParameter(it.module, held, depth + 1)),
        )
      );
    if ('of' in root) return isParameter(owner, root.of, depth + 1);
    if (root.kind === 'either') return root.options.some((it) => isParameter(owner, it, depth + 1));
    return (
      root.kind === 'variable' &&
      (root.parameter !== undefined || root.holds.some((it) => isParameter(owner, it, depth + 1)))
    );
  };
  // The class's own methods are each looked at by themselves.
  const value = valueAt(values, callee);
  const isOnSelf = value.kind === 'member' && /^(this|super)$/.test(valueAt(values, value.of).kind);
  const callsItself = isOnSelf && lineage.some(({ facts }) => facts.methods.some(({ name }) => name === value.name));
  return callsItself || isParameter(module, callee);
}

function spelling(module: Module, id: ValueId): string {
  const value = valueAt(module.facts.values, id);
  const local = topLevelNameOf(module, id);
  if (local !== undefined || !('of' in value)) return local ?? nameOf(value) ?? value.kind;
  return spelling(module, value.of) + (value.kind === 'member' ? `.${value.name ?? '[…]'}` : '');
}

/** By kind of I/O, the places that lead to it. */
type Places = Map<IoKind, Set<string>>;

function sentences(found: Places, sentence: (what: string, where: string) => string): string[] {
  // `query.sort.limit` says no more than `query.sort`.
  const firstLinks = (places: readonly string[]): string[] =>
    places.filter((place) => !places.some((other) => place.startsWith(`${other}.`)));
  return [...found].map(([kind, places]) => sentence(IO_NOUNS[kind], listed(firstLinks([...places]), MOST_NAMED)));
}

/** The steps of the class's own code, callbacks included, but not the defaults that a test replaces. */
function ownSteps(node: ClassNode): Step[] {
  const { facts } = node;
  const own = facts.ownConstructor;
  const members = [facts.initialiser, ...facts.methods.flatMap((it) => (it.static ? [] : (it.function ?? [])))];
  const body = stepsOf(node, own?.function).slice(own?.firstBodyStep);
  return [...body, ...[...callbacksOf(node), ...members].flatMap((index) => stepsOf(node, index))].filter(runs);
}

/** What a test of the class does for real although every dependency is a fake: in its methods, and as its file loads. */
export function realIoOf(graph: Graph, node: ClassNode, fields: FakedFields): string[] {
  const next = memoise((it: Referent) => calledBy(graph, it));
  const note = (places: Places, module: Module, callee: ValueId, place: string): void => {
    for (const reached of reachable(graph.resolver.resolve(module, callee), next)) {
      const kind = reached.kind === 'external' && ioOf(reached);
      if (kind) obtain(places, kind, () => new Set()).add(place);
    }
  };
  const lineage = lineageOf(node);
  const [done, loaded]: [Places, Places] = [new Map(), new Map()];
  for (const owner of lineage) {
    for (const callee of new Set(ownSteps(owner).map(valueOfStep)))
      if (!isOfArgument(owner, lineage, fields, callee))
        note(done, owner.module, callee, spelling(owner.module, callee));
  }
  for (const module of reachable([node.module], (it) => graph.resolver.index.loadedWith(it))) {
    for (const step of stepsOf({ module }, 0).filter(runs)) note(loaded, module, valueOfStep(step), module.path);
  }
  return [
    ...sentences(done, (what, where) => `${node.name} still reaches ${what} through ${where}.`),
    ...sentences(loaded, (what, where) => `Importing ${node.name} runs code that may reach ${what}, in ${where}.`),
  ];
}
