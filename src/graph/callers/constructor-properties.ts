// `new job.constructor(payload)` builds the class of whichever instance arrives there.
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { valueAt, type ValueId } from '../../facts/values';
import { reachable } from '../../project/helpers/collections';
import { descendantsOf } from '../hierarchy';
import type { ClassNode, Module, Referent } from '../types';
import type { CallerContext } from './link-unseen';
import { addUnseen, type UnseenCaller } from './unseen-callers';

/** Whether the value is the `constructor` of an object that cannot be traced. */
function isLostConstructor({ resolver }: CallerContext, module: Module, start: ValueId): boolean {
  const { values } = module.facts;
  const aliases = reachable([start], (id) => {
    const value = valueAt(values, id);
    return value.kind === 'variable' ? value.holds : value.kind === 'either' ? value.options : [];
  });
  return [...aliases].some((id) => {
    const value = valueAt(values, id);
    const isConstructor = value.kind === 'member' && value.name === 'constructor';
    return isConstructor && resolver.resolve(module, id).some((it) => it.kind === 'unknown' || it.kind === 'external');
  });
}

/** The classes with an instance that is handed to a function or put in a collection, and so may arrive anywhere. */
function travellingClasses({ resolver }: CallerContext): Set<ClassNode> {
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
  for (const step of functions.flatMap(({ steps }) => steps)) {
    const called = kindOfStep(step) === StepKind.call ? valueAt(values, valueOfStep(step)) : undefined;
    if (called?.kind !== 'member') continue;
    const id = called.name === 'call' || called.name === 'apply' ? called.of : valueOfStep(step);
    const callee = valueAt(values, id);
    if (callee.kind !== 'member' || callee.name !== 'constructor') continue;
    const instances = resolver.resolve(module, callee.of).filter((it) => it.kind === 'instance');
    for (const node of instances.flatMap(({ of }) => [...descendantsOf(of)]))
      addUnseen(node, { kind: 'constructor-property', place: module.path, passes: 'declared' });
  }
}

export function linkConstructorProperties(context: CallerContext): void {
  let widest: (UnseenCaller & { passes: number }) | undefined;
  for (const module of context.resolver.index.modules.values()) {
    const { values, invocations } = module.facts;
    if (!values.some((it) => it.kind === 'member' && it.name === 'constructor')) continue;
    linkReruns(context, module);
    for (const { kind, callee, count, spread, line } of invocations) {
      const passes = spread === undefined ? count : Infinity;
      if (kind !== 'new' || (widest && passes <= widest.passes) || !isLostConstructor(context, module, callee))
        continue;
      widest = { kind: 'constructor-property', place: `${module.path}:${line}`, passes };
    }
  }
  if (!widest) return;
  for (const node of travellingClasses(context)) addUnseen(node, widest);
  // The instances that a container builds cannot be followed at all.
  const mayBeInContainer = ({ escapesIn, facts }: ClassNode): boolean =>
    escapesIn !== undefined || facts.decorators.length > 0;
  for (const node of context.classes.filter(mayBeInContainer)) addUnseen(node, { ...widest, passes: 0 });
}
