// A class that goes into a registry, a field or a decorator of the project's own is not lost yet: follow it there.
import { valueAt, type ValueId } from '../../facts/values';
import { append } from '../../project/helpers/collections';
import { withCallbacks } from '../functions';
import { lineageOf } from '../hierarchy';
import type { Build, ClassUses } from '../instances/tracking/class-uses';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module, Referent } from '../types';
import { addUnseen } from './unseen-callers';

const readsMember = ({ facts }: Module, name: string): boolean =>
  facts.values.some((it) => it.kind === 'member' && it.name === name);

/** What a decorator gives to `context.addInitializer` gets the class as its `this`, which is not followed. */
const isOwnDecorator = (it: Referent): boolean =>
  (it.kind === 'function' || it.kind === 'class') && !readsMember(it.module, 'addInitializer');

/** A container that reads parameter decorators has rules of its own. */
function isWorthFollowing(resolver: ValueResolver, { escapesIn, facts, module }: ClassNode): boolean {
  const isHandedOver = escapesIn !== undefined || facts.decorators.length > 0;
  const hasOwnDecorators = facts.decorators.every((id) => resolver.resolve(module, id).every(isOwnDecorator));
  return isHandedOver && facts.lastDecoratedParameter === undefined && hasOwnDecorators;
}

/** Whether the file keeps, passes on or builds the `constructor` of some object, and so gets a class without naming it. */
function takesConstructors({ facts: { values, taken, invocations }, file }: Module): boolean {
  const isConstructor = (id: ValueId): boolean => {
    const value = valueAt(values, id);
    return value.kind === 'member' && value.name === 'constructor';
  };
  return file.role === 'source' && (taken.some(isConstructor) || invocations.some((it) => it.copiedMembers));
}

/** Whether the file has `new this()` in a function that may be put on a class, or `new this.Model()` on any object. */
const takesThis = ({ facts }: Module): boolean => facts.functions.some((it) => it.takesThis);

/** The file of a function on the class, or exported beside it, that hands its `this` on, as `register(this)` does. */
function handedOnAsThisIn(resolver: ValueResolver, node: ClassNode): string | undefined {
  const holders = [...lineageOf(node), ...resolver.required(node.module)];
  const members = holders.flatMap((holder) => resolver.member(holder, null));
  const handsOn = ({ module, index }: Extract<Referent, { kind: 'function' }>): boolean =>
    withCallbacks(module, index).some((it) => module.facts.functions[it]?.takesThis === 'itself');
  return members.filter((it) => it.kind === 'function').find(handsOn)?.module.path;
}

/** Adds the builds that are not among the class's callers already. */
function linkBuilds(resolver: ValueResolver, node: ClassNode, builds: readonly Build[]): void {
  const counted = new Map<string, number[]>();
  for (const { module, invocation } of node.callers) {
    append(counted, `${module.path}:${invocation.line}`, invocation.spread === undefined ? invocation.count : Infinity);
  }
  for (const { file, line, count } of builds) {
    const place = `${file}:${line}`;
    const onLine = counted.get(place) ?? [];
    const same = onLine.findIndex((it) => it === count || it === Infinity);
    if (same >= 0) onLine.splice(same, 1);
    else {
      // A spread of numbers or strings moves no object, so only the invocation shows it.
      const { invocations = [] } = resolver.index.modules.get(file)?.facts ?? {};
      const isSpread = invocations.some((it) => it.line === line && it.spread !== undefined);
      addUnseen(node, { kind: 'uncertain-call', place, passes: isSpread ? Infinity : count });
    }
  }
}

/**
 * Where a class that is handed over never reaches code outside the project, puts the calls that build it in place of
 * the assumption that it may be built with anything. `track` is costly, and is called only where it can tell something.
 */
export function followClasses(resolver: ValueResolver, classes: readonly ClassNode[], track: () => ClassUses): void {
  const modules = [...resolver.index.modules.values()];
  const someFunctionTakesThis = modules.some(takesThis);
  const mayBeBuiltUnnamed = someFunctionTakesThis || modules.some(takesConstructors);
  for (const node of classes) {
    const handedOnIn =
      someFunctionTakesThis && node.escapesIn === undefined ? handedOnAsThisIn(resolver, node) : undefined;
    if (handedOnIn !== undefined && track().reachOf(node) === 'unknown code') {
      node.escapesIn = handedOnIn;
      addUnseen(node, { kind: 'escape', place: handedOnIn, passes: Infinity });
    }
    const reach = isWorthFollowing(resolver, node) ? track().reachOf(node) : 'unknown code';
    for (const unseen of reach === 'unknown code' ? [] : node.unseenCallers) {
      if (unseen.kind !== 'escape' && unseen.kind !== 'decorator') continue;
      unseen.passes = reach === 'consumers' ? 'declared' : 0;
      unseen.isFollowed = true;
    }
    const mayHaveMore =
      reach !== 'unknown code' || (mayBeBuiltUnnamed && node.facts.lastDecoratedParameter === undefined);
    if (mayHaveMore) linkBuilds(resolver, node, track().buildsOf(node));
  }
}
