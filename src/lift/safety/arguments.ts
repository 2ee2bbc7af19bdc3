import type { ConstructorFacts } from '../../facts/class-types';
import { causeOf, type UnseenCaller, type UnseenKind } from '../../graph/callers/unseen-callers';
import type { Graph } from '../../graph/graph';
import { placeOfCall } from '../../graph/modules';
import type { Caller, ClassNode } from '../../graph/types';
import type { Cause, ReasonCode } from '../reasons';

/** The most arguments that a constructor is given, and by whom. */
export interface ArgumentCount {
  count: number;
  cause?: Cause;
}

/** Whether the arguments of `new` reach the base's constructor as they are, with nothing else using them. */
export const passesAllToBase = ({ facts: { ownConstructor }, base }: ClassNode): boolean =>
  ownConstructor === undefined ||
  (base !== undefined && ownConstructor.superCalls.length === 1 && ownConstructor.superCalls[0]?.forwardsAll === true);

export const isVariadic = (facts: ConstructorFacts): boolean =>
  facts.usesArguments === true ||
  facts.parameters.some((it) => it.rest) ||
  facts.overloads.some((it) => it.rest) ||
  facts.superCalls.some((it) => it.forwardsAll);

/** A container that finds arguments by their decorators passes one for each parameter, and no more. */
const isBuiltByPosition = ({ facts }: ClassNode): boolean =>
  facts.ownConstructor !== undefined && facts.lastDecoratedParameter === facts.ownConstructor.parameters.length - 1;

/** The callers that are handed the class, and build it as they see fit. */
const HANDED_OVER: Partial<Record<UnseenKind, ReasonCode>> = {
  escape: 'class-escapes',
  loader: 'framework-built',
  tool: 'framework-built',
};

function causeFor({ name }: ClassNode, unseen: UnseenCaller): Cause {
  const ofCall = unseen.passes === Infinity ? 'spread-arguments' : 'surplus-arguments';
  const reason = (unseen.isFollowed ? undefined : HANDED_OVER[unseen.kind]) ?? ofCall;
  if (reason === 'framework-built') return { reason, detail: causeOf(unseen) };
  return { reason, detail: unseen.passes === 'declared' ? name : unseen.place };
}

function givenBy(caller: Caller, known: ReadonlyMap<ClassNode, ArgumentCount>): ArgumentCount {
  const { module, invocation } = caller;
  const detail = placeOfCall(caller);
  const { count, spread } = invocation;
  if (spread === undefined) return { count, cause: { reason: 'surplus-arguments', detail } };
  const owner = module.classes[invocation.owner ?? -1];
  const received = spread === 'unknown' || !owner ? undefined : known.get(owner);
  if (spread === 'unknown' || !received) return { count: Infinity, cause: { reason: 'spread-arguments', detail } };
  const passedOn = Math.max(0, received.count - spread);
  return {
    count: count + passedOn,
    cause: (passedOn > 0 && received.cause) || { reason: 'surplus-arguments', detail },
  };
}

/** Counts, for each class, what every caller passes, also through subclasses that hand their own arguments on. */
export function mostArguments(graph: Graph): (node: ClassNode) => ArgumentCount {
  const known = new Map<ClassNode, ArgumentCount>();
  for (const node of graph.hierarchy.ordered.toReversed()) {
    let most: ArgumentCount = { count: 0 };
    const consider = (other: ArgumentCount | undefined): void => {
      if (other && other.count > most.count) most = other;
    };
    const declared = node.facts.ownConstructor?.parameters.filter((it) => !it.rest).length ?? 0;
    if (isBuiltByPosition(node))
      consider({ count: declared, cause: { reason: 'surplus-arguments', detail: node.name } });
    for (const unseen of node.unseenCallers) {
      const { kind, passes } = unseen;
      const isDeclared = passes === 'declared' || (isBuiltByPosition(node) && kind in HANDED_OVER);
      consider({ count: isDeclared ? declared : passes, cause: causeFor(node, unseen) });
    }
    for (const caller of node.callers) {
      const isContainer = caller.indirect && caller.invocation.spread === 'unknown' && isBuiltByPosition(node);
      if (!isContainer) consider(givenBy(caller, known));
    }
    for (const subclass of node.subclasses) if (!subclass.facts.ownConstructor) consider(known.get(subclass));
    known.set(node, most);
  }
  return (node) => known.get(node) ?? { count: 0 };
}
