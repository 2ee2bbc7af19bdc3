import type * as t from '@babel/types';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { contains, isNamed, spanOf, startOf } from '../../project/syntax';
import { baseClassOf } from '../../graph/hierarchy';
import { allSlots, hasDefault, signatureOf, type ConstructorSlot, type ParsedConstructor } from './signature';
import { propertyName } from '../../source/source-module';
import { isFunction, variablesIn } from '../../source/tree';
import { boundIdentifiers } from '../../source/scope';
import { sole } from '../../project/helpers/collections';

/** The one call of the base constructor, where it is a statement of the constructor's own body. */
export interface BaseCall {
  base: ParsedConstructor;
  /** Up to the first spread. */
  args: t.Node[];
  /** The statements that run before it. */
  before: t.Statement[];
}

/** A parameter that a constructor only hands to its base: `db` in `constructor(db) { super(db); }`. */
export interface Hop extends BaseCall {
  from: ConstructorSlot;
  to: ConstructorSlot;
}

function baseCallOf(signature: ParsedConstructor): BaseCall | undefined {
  const { graph, owner, slots } = signature;
  const facts = sole(signature.facts?.superCalls ?? []);

  const body = signature.function?.body;
  if (!facts?.statement || facts.via === 'apply' || body?.type !== 'BlockStatement') return undefined;
  const index = body.body.findIndex(({ start }) => start === facts.statement?.start);
  const statement = body.body[index];
  const base = signatureOf(graph, baseClassOf(owner));
  if (!base || statement?.type !== 'ExpressionStatement' || statement.expression.type !== 'CallExpression')
    return undefined;
  const args = statement.expression.arguments.slice(facts.via ? 1 : 0).slice(0, facts.count);
  return { base, args, before: body.body.slice(0, index).filter((it) => !slots.some(({ guard }) => guard === it)) };
}

/** What the call passes for a parameter of the base, or for one member of its object of dependencies. */
export function argumentFor({ args }: BaseCall, slot: ConstructorSlot): t.Node | undefined {
  const argument = args[slot.index];
  if (!slot.key) return argument;
  const members = argument?.type === 'ObjectExpression' ? argument.properties : [];
  const member = members.every(propertyName) ? members.find((it) => propertyName(it) === slot.key) : undefined;
  return member?.type === 'ObjectProperty' ? member.value : undefined;
}

/** How the parameter is handed to the base once its own default, if any, has gone. */
export const hopOnceRequired = memoiseWeakly((from: ConstructorSlot): Hop | undefined => {
  const { signature, name } = from;
  const call = name !== undefined && !from.property && baseCallOf(signature);
  const to = call && allSlots(call.base).find((it) => isNamed(argumentFor(call, it), name));
  if (!to || to.rest || !signature.function) return undefined;
  const guard = signature.facts?.guard?.parentheses;
  // A factory among the defaults may have a parameter of the same name.
  const hidesIt = (node: t.Node): boolean =>
    node !== signature.function &&
    isFunction(node) &&
    node.params.flatMap(boundIdentifiers).some((it) => it.name === name);
  const mentions = variablesIn(signature.function, (node) => !hidesIt(node)).filter((it) => it.name === name);
  const uses = new Set(mentions.filter((it) => !guard || !contains(guard, spanOf(it))).map(startOf));
  // One use declares it and one passes it on. A third would see an instance where it used to see undefined.
  return uses.size === 2 ? { ...call, from, to } : undefined;
});

/** Undefined unless the constructor does nothing with the parameter but hand it to its base. */
export const hopOf = (slot: ConstructorSlot): Hop | undefined => (hasDefault(slot) ? undefined : hopOnceRequired(slot));

/** Each `super(…)` that hands the parameter on, up to the base that uses it. Empty if its own class uses it. */
export function routeOf(slot: ConstructorSlot): Hop[] {
  const route: Hop[] = [];
  for (let hop = hopOf(slot); hop; hop = hopOf(hop.to)) route.push(hop);
  return route;
}

const declaringSlots = new WeakMap<ConstructorSlot, ConstructorSlot>();

/** The base's parameter at the end of `routeOf`. Remembered for each on the route, or a deep hierarchy is quadratic. */
export function declaringSlotOf(slot: ConstructorSlot): ConstructorSlot {
  const route: ConstructorSlot[] = [];
  let end = slot;
  for (let hop = hopOf(end); hop && !declaringSlots.has(end); hop = hopOf(end)) {
    route.push(end);
    end = hop.to;
  }
  const declaring = declaringSlots.get(end) ?? end;
  for (const passed of route) declaringSlots.set(passed, declaring);
  return declaring;
}
