// `new job.constructor(payload)` builds the class of whichever instance arrives there.
import { StepKind, valuesOfSteps } from '../../facts/steps';
import { valueAt, valuesHeldBy, type ValueId } from '../../facts/values';
import { reachable } from '../../project/helpers/collections';
import { descendantsOf } from '../hierarchy';
import { isUntraced } from '../resolve/referent-table';
import type { ClassNode, Module, Referent } from '../types';
import type { CallerContext } from './link-unseen';
import { addUnseen, type UnseenCaller } from './unseen-callers';

/** Whether the value is the `constructor` of an object that cannot be traced. */
function isUntracedConstructor({ resolver }: CallerContext, module: Module, start: ValueId): boolean {
  const { values } = module.facts;
  const aliases = reachable([start], (id) => valuesHeldBy(valueAt(values, id)));
  return [...aliases].some((id) => {
    const value = valueAt(values, id);
    const isConstructor = value.kind === 'member' && value.name === 'constructor';
    return isConstructor && resolver.resolve(module, id).some(isUntraced);
  });
}

/** The classes with an instance that is handed to a function or put in a collection, and so may arrive anywhere. */
function classesWithPassedInstances({ resolver }: CallerContext): Set<ClassNode> {
  const handed = new Set<Referent>();
  for (const module of resolver.index.modules.values()) {
    const { passes, escapes, classes } = module.facts;
    // A collaborator is given to its owner's constructor and kept in a field, where it stays.
    const stored = new Set(classes.flatMap(({ stores }) => stores.map(([, id]) => id)));
    const isConstruction = (callee: ValueId): boolean =>
      resolver.resolve(module, callee).every((it) => it.kind === 'class');
    const given = passes.flatMap(([callee, , id]) => (isConstruction(callee) ? [] : id));
    for (const id of [...given, ...escapes.filter((it) => !stored.has(it))]) {
      if (module.file.role === 'source') for (const referent of resolver.resolve(module, id)) handed.add(referent);
    }
  }
  const withContents = reachable(handed, (it) => (it.kind === 'object' ? resolver.member(it, null) : []));
  const instances = [...withContents].filter((it) => it.kind === 'instance');
  return new Set(instances.flatMap(({ of, exact }) => (exact ? [of] : [...descendantsOf(of)])));
}

/** `this.constructor()` and `this.constructor.call(this)` run a constructor function again, to reset its object. */
function linkReruns({ resolver }: CallerContext, module: Module): void {
  const { values, functions } = module.facts;
  for (const id of valuesOfSteps(functions, StepKind.call)) {
    const called = valueAt(values, id);
    if (called.kind !== 'member') continue;
    const callee = called.name === 'call' || called.name === 'apply' ? valueAt(values, called.of) : called;
    if (callee.kind !== 'member' || callee.name !== 'constructor') continue;
    const instances = resolver.resolve(module, callee.of).filter((it) => it.kind === 'instance');
    for (const node of instances.flatMap(({ of }) => [...descendantsOf(of)]))
      addUnseen(node, { kind: 'constructor-property', place: module.path, passes: 'declared' });
  }
}

/** A `new x.constructor(…)` whose `x` cannot be traced. */
interface UntracedCopy {
  caller: UnseenCaller & { passes: number };
  copiedMembers: readonly string[] | undefined;
}

function untracedCopiesIn(context: CallerContext, module: Module): UntracedCopy[] {
  return module.facts.invocations
    .filter(({ kind, callee }) => kind === 'new' && isUntracedConstructor(context, module, callee))
    .map(({ count, spread, line, copiedMembers }) => {
      const passes = spread === undefined ? count : Infinity;
      return { caller: { kind: 'constructor-property', place: `${module.path}:${line}`, passes }, copiedMembers };
    });
}

/**
 * `new x.constructor(x.buffer)` can only be building a class that has a `buffer`. A class whose instance is traced to
 * `x` has that `new` among its callers already.
 */
function mayCopy({ resolver }: CallerContext, { copiedMembers }: UntracedCopy, node: ClassNode): boolean {
  const { hierarchy } = resolver;
  if (!copiedMembers || !hierarchy || hierarchy.foreignBaseOf(node) !== undefined) return true;
  const isFilledFromOutside = resolver.members.hasAssignments(resolver.referents.instance(node, true));
  const defines = (name: string | null): boolean => hierarchy.allDefinitions(node, name, true).length > 0;
  return isFilledFromOutside || [...copiedMembers, null].some((name) => defines(name) || `${name}` in Object.prototype);
}

export function linkConstructorProperties(context: CallerContext): void {
  const modules = [...context.resolver.index.modules.values()].filter(({ facts }) =>
    facts.values.some((it) => it.kind === 'member' && it.name === 'constructor'),
  );
  for (const module of modules) linkReruns(context, module);
  const copies = modules.flatMap((module) => untracedCopiesIn(context, module));
  const [widest] = copies.sort((a, b) => (a.caller.passes === b.caller.passes ? 0 : b.caller.passes - a.caller.passes));
  if (!widest) return;
  for (const node of classesWithPassedInstances(context)) {
    const copy = copies.find((it) => mayCopy(context, it, node));
    if (copy) addUnseen(node, copy.caller);
  }
  // The instances that a container builds cannot be followed at all.
  const mayBeInContainer = ({ escapesIn, facts }: ClassNode): boolean =>
    escapesIn !== undefined || facts.decorators.length > 0;
  for (const node of context.classes.filter(mayBeInContainer)) addUnseen(node, { ...widest.caller, passes: 0 });
}
