import { valueAt, type Value, type ValueId } from '../facts/values';
import { groupBy, reachable } from '../project/helpers/collections';
import { memoiseWeakly } from '../project/helpers/memoise';
import { StepKind, valuesOfSteps, type Step } from '../facts/steps';
import type { StepRange } from '../facts/class-types';
import type { ClassNode, Located, Module } from './types';

// Indexes over the functions of one file, and what they do.

/** The steps of a function in the file of a class or of another function; none if there is no such function. */
export function stepsOf({ module }: { module: Module }, index: number | undefined, range?: StepRange): readonly Step[] {
  const steps = module.facts.functions[index ?? -1]?.steps ?? [];
  return range ? steps.slice(...range) : steps;
}

/** The indexes of a class's constructor, field initialisers and methods. */
export function functionsOf({ facts }: ClassNode): number[] {
  const indexes = [facts.initialiser, facts.ownConstructor?.function, ...facts.methods.map((it) => it.function)];
  return indexes.filter((index) => index !== undefined);
}

const nestingIn = memoiseWeakly(({ facts: { functions } }: Module) =>
  groupBy(functions.keys(), (index) => functions[index]?.within),
);

/** The indexes of the functions that are written directly inside this one. */
export const callbacksIn = (module: Module, index: number): readonly number[] => nestingIn(module).get(index) ?? [];

/** The index of a function, and of all that are written inside it. */
export const withCallbacks = (module: Module, index: number): number[] => [
  ...reachable([index], (outer) => callbacksIn(module, outer)),
];

const ownersIn = memoiseWeakly(({ facts: { functions }, classes }: Module) =>
  groupBy(functions.keys(), (index) => classes[functions[index]?.ownedBy ?? -1]),
);

/** The indexes of the functions that are written inside a class's members, apart from the defaults of parameters. */
export const callbacksOf = (node: ClassNode): readonly number[] => ownersIn(node.module).get(node) ?? [];

export const ownCodeOf = (node: ClassNode): number[] => [...functionsOf(node), ...callbacksOf(node)];

const passesIn = memoiseWeakly(({ facts }: Module) => groupBy(facts.passes, ([callee]) => callee));

/** What the file passes to a callee, over all its calls. */
export const argumentsTo = (module: Module, callee: ValueId): ValueId[] =>
  passesIn(module)
    .get(callee)
    ?.map(([, , id]) => id) ?? [];

/** An assignment to a member. It is located at the object that is written to. */
export interface MemberWrite extends Located {
  /** Null if it is computed. */
  name: string | null;
  /** The index of the function that makes it, which is 0 for top-level code. */
  writer: number;
}

/** The variables and members that a function assigns to. */
export const writtenBy = ({ facts }: Module, index: number): Value[] =>
  valuesOfSteps([facts.functions[index]], StepKind.write).map((id) => valueAt(facts.values, id));

export const memberWritesIn = memoiseWeakly((module: Module): readonly MemberWrite[] =>
  module.facts.functions.flatMap((_, writer) =>
    writtenBy(module, writer).flatMap((it) =>
      it.kind === 'member' ? { module, id: it.of, name: it.name, writer } : [],
    ),
  ),
);
