import type * as t from '@babel/types';
import type { ArgumentFacts, SiteFacts } from '../class-types';
import { nameOfTraced } from './constructors';
import { noteLazyLoad } from '../modules/lazy-loads';
import type { Binding } from '../walk/scope';
import { describeUse, enclosingStatement } from './site-use';
import {
  endOf,
  findToken,
  isClosedLiteral,
  isMember,
  isPrimitiveLiteral,
  keyName,
  lastName,
  lineOf,
  spanOf,
  startOf,
  unwrap,
} from '../../project/syntax';
import { typeTextOf } from '../type-text';
import type { Span } from '../types';
import type { ValueId } from '../values';
import type { MemberContext, Walk } from '../walk/walk';

/** A site whose parts are being walked. */
export interface OpenSite {
  calleeDone(callee: ValueId): void;
  close(): void;
}

/** Keywords that mean something else, or nothing, in a parameter list. */
const BOUND_TO_PLACE = new Set(['this', 'arguments', 'await']);

const LITERAL_TYPES: Record<string, string> = {
  StringLiteral: 'string',
  NumericLiteral: 'number',
  BooleanLiteral: 'boolean',
};

const isWithin = (offset: number, { start, end }: Span): boolean => offset >= start && offset < end;

/** Functions are numbered in the order they begin, so those around a member have lower numbers. */
const isLocalTo = (member: MemberContext, binding: Binding | undefined): boolean =>
  binding !== undefined && binding.scope.owner >= member.function;

/** The span of a node with the parentheses around it. */
function outerSpan(walk: Walk, node: t.Node): Span {
  const span = spanOf(node);
  const { parenStart } = (node.extra ?? {}) as { parenStart?: number };
  if (parenStart === undefined) return span;
  for (let at = parenStart; at < span.start; at = findToken(walk.text, '(', at + 1)) {
    span.end = findToken(walk.text, ')', span.end) + 1;
  }
  return { start: parenStart, end: span.end };
}

function describeArgument(walk: Walk, node: t.Node): ArgumentFacts {
  const { start, end } = outerSpan(walk, node);
  if (node.type === 'SpreadElement') return { start, end, kind: 'spread' };
  if (isPrimitiveLiteral(node)) {
    const text = LITERAL_TYPES[node.type];
    return { start, end, kind: 'primitive', type: text ? { text, names: [] } : undefined };
  }
  if (isClosedLiteral(node)) return { start, end, kind: 'literal' };
  const type = node.type === 'Identifier' ? walk.scope.find(node.name)?.type : undefined;
  const canNarrow = type && /\||\b(unknown|any)\b/.test(type.text);
  const name = node.type === 'ThisExpression' ? 'this' : lastName(unwrap(node));
  return { start, end, kind: 'other', name, type: canNarrow ? undefined : type };
}

function localTypeNames(walk: Walk, member: MemberContext): string[] {
  return walk.path.flatMap((node) => {
    const declared =
      startOf(node) >= member.start && 'params' in node && 'typeParameters' in node && node.typeParameters;
    return declared && 'params' in declared ? declared.params.map((it) => ('name' in it ? String(it.name) : '')) : [];
  });
}

/** Whether a name in a type is declared inside the member. */
export const isLocalName = (walk: Walk, member: MemberContext, name: string): boolean =>
  isLocalTo(member, walk.scope.find(name)) || localTypeNames(walk, member).includes(name);

function describeSyntax(walk: Walk, member: MemberContext, node: t.NewExpression, site: SiteFacts): void {
  const isLocal = (name: string): boolean => isLocalName(walk, member, name);
  const typeArguments = node.typeParameters ?? node.typeArguments;
  if (typeArguments) {
    site.typeArguments = { ...typeTextOf(walk, typeArguments), ...spanOf(typeArguments) };
    if (site.typeArguments.names.some(isLocal)) site.typeArguments.local = true;
    site.headEnd = endOf(typeArguments);
  }
  for (const argument of site.arguments) if (argument.type?.names.some(isLocal)) argument.type = undefined;
  if (site.headEnd < site.end) site.parentheses = { start: findToken(walk.text, '(', site.headEnd), end: site.end };
}

/** Notes what surrounds the current node, and how it can reach its object. */
export function describePosition(walk: Walk, member: MemberContext, node: t.Node, site: SiteFacts): void {
  receiverOf(walk, member, site);
  const parent = walk.path.at(-2);
  if (
    parent?.type === 'ObjectProperty' &&
    parent.value === node &&
    parent.key.type === 'Identifier' &&
    !parent.computed
  ) {
    site.property = { ...spanOf(parent), key: keyName(parent.key, false) ?? '' };
  }
  const head = walk.path.findLast((it) => it !== node && !(isMember(it) && startOf(it) === site.start));
  if (head?.type === 'NewExpression' && startOf(head.callee) === site.start) site.inCallee = true;
}

function receiverOf(walk: Walk, member: MemberContext, site: SiteFacts): void {
  if (walk.thisValue === member.self) {
    site.receiver = 'this';
    return;
  }
  const alias = member.aliasesOfThis.find((it) => walk.scope.find(it.name) === it);
  if (alias) walk.atEnd.push(() => (site.receiver = alias.reassigned ? null : alias.name));
}

/** Sorts the names that a site uses into those that exist outside its member and those that do not. */
export function classifyNames(
  member: MemberContext,
  site: SiteFacts,
  used: (Binding | string)[],
  calleeCount: number,
): void {
  const free = new Set<string>();
  used.forEach((entry, position) => {
    const inCallee = position < calleeCount;
    if (entry === 'require' && inCallee) site.calleeScope = 'loaded';
    if (typeof entry !== 'string' && isWithin(entry.start, site)) return;
    const isInside = typeof entry === 'string' ? BOUND_TO_PLACE.has(entry) : isLocalTo(member, entry);
    if (!isInside) free.add(nameOfTraced(entry));
    else if (inCallee) site.calleeScope = 'inside';
    else if (typeof entry !== 'string' && isStableParameter(entry, member)) site.parameters.push(entry.parameter ?? 0);
    else site.needsContext = true;
  });
  site.freeNames = [...free];
}

function isStableParameter(binding: Binding, { constructorFacts }: MemberContext): boolean {
  if (!constructorFacts || binding.parameter === undefined || binding.reassigned) return false;
  return isWithin(binding.start, constructorFacts.parentheses);
}

/** The record of the current node, as an expression with no arguments. */
export function newSite(walk: Walk, member: MemberContext, node: t.Node): SiteFacts {
  const { frame } = walk;
  const callee = node.type === 'NewExpression' ? outerSpan(walk, node.callee) : spanOf(node);
  const site: SiteFacts = {
    start: startOf(node),
    end: endOf(node),
    line: lineOf(node),
    column: (node.loc?.start.column ?? 0) + 1,
    callee: 0,
    calleeText: walk.text.slice(callee.start, callee.end),
    calleeScope: 'outside',
    headEnd: callee.end,
    arguments: [],
    place: member.place,
    member: member.index,
    receiver: null,
    freeNames: [],
    parameters: [],
    steps: [frame.facts.steps.length, 0],
    use: describeUse(walk, member),
    statement: enclosingStatement(walk, member),
    directive: walk.comments.directiveAt(lineOf(node)) ?? walk.comments.directiveAt(node.loc?.end.line ?? 0),
  };
  if (frame.index !== member.function) site.deferred = true;
  if (frame.conditional > 0 || frame.hasReturned) site.conditional = true;
  if (frame.repeated > 0) site.repeated = true;
  if (walk.comments.silences(node)) site.silenced = true;
  return site;
}

/** Starts the record of a `new` inside a class. The caller walks its callee and arguments. */
export function openSite(walk: Walk, member: MemberContext, node: t.NewExpression): OpenSite {
  const { frame } = walk;
  const site = newSite(walk, member, node);
  site.arguments = node.arguments.map((argument) => describeArgument(walk, argument));
  describeSyntax(walk, member, node, site);
  describePosition(walk, member, node, site);
  noteLazyLoad(walk, node, site);
  member.owner.sites.push(site);

  const traceStart = walk.trace.length;
  let calleeCount = 0;
  walk.tracing++;
  return {
    calleeDone(value): void {
      site.callee = value;
      calleeCount = walk.trace.length - traceStart;
    },
    close(): void {
      walk.tracing--;
      site.steps[1] = frame.facts.steps.length;
      const used = walk.trace.slice(traceStart);
      walk.atEnd.push(() => classifyNames(member, site, used, calleeCount));
    },
  };
}
