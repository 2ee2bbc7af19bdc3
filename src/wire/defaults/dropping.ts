import { append, groupBy, reachable } from '../../project/helpers/collections';
import type { Caller, ClassNode } from '../../graph/types';
import type { WiringContext } from '../context';
import { causeOf } from '../../graph/callers/unseen-callers';
import { leadsToDependency } from './defaults';
import { siteKey, type DraftRegistration } from '../registrations/draft';
import { typesFromConstructorOf } from './constructor-types';
import { canBeRequired } from './droppable';
import { declaringSlotOf, hopOf } from './forwarding';
import { mayFallBackOnBase, slotFilledBy } from './repeated-defaults';
import { canMoveBefore, canRearrange } from './parameter-order';
import {
  allSlots,
  hasDefault,
  parameterOf,
  signatureOf,
  classesSharing,
  type ConstructorSlot,
  type ParsedConstructor,
} from './signature';
import type { Graph } from '../../graph/graph';
import { refusal, type Refusal } from '../refusals';
import { holdsOffset } from '../../source/tree';
import { placeOfCall } from '../../graph/modules';

/** The class in whose constructor a call stands. */
function enclosingClass({ module, invocation: { owner, start } }: Caller): ClassNode | undefined {
  const node = module.classes[owner ?? -1];
  const constructor = node?.facts.ownConstructor;
  return constructor && constructor.start <= start && start < constructor.end ? node : undefined;
}

/** The parameter in whose default a call stands. */
export function slotHolding(graph: Graph, caller: Caller): ConstructorSlot | undefined {
  const signature = caller.invocation.kind === 'new' ? signatureOf(graph, enclosingClass(caller)) : undefined;
  const { start } = caller.invocation;
  return signature && allSlots(signature).findLast(({ fallback }) => fallback && holdsOffset(fallback, start));
}

/** The `new` in `if (!(this instanceof X)) return new X(a)`, which only repeats a call. */
export function isGuard(caller: Caller): boolean {
  return enclosingClass(caller)?.facts.ownConstructor?.guard?.parentheses.end === caller.invocation.end;
}

/** Decides which defaults go: those that every builder of the class is sure to supply. */
export class DefaultDropper {
  /** Why a default that could otherwise go has to stay. */
  readonly reasons = new Map<ConstructorSlot, Refusal>();

  constructor(private readonly context: WiringContext) {}

  /** The defaults of these constructors that could go if every caller passed the dependency. */
  candidates(signatures: Iterable<ParsedConstructor>): Set<ConstructorSlot> {
    const { graph, options } = this.context;
    const candidates = new Set<ConstructorSlot>();
    for (const signature of signatures) {
      const users = [...classesSharing(signature)];
      if (users.some(({ id }) => options.leftOut.has(id))) continue;
      const unseen = users.map((node) => unseenCallers(graph, node) ?? typedArguments(graph, node)).find(Boolean);
      for (const slot of allSlots(signature)) {
        if (!leadsToDependency(slot) || declaringSlotOf(slot).members.length > 0) continue;
        if (unseen) this.reasons.set(slot, unseen);
        else if (!canBeRequired(slot))
          this.reasons.set(slot, refusal('not-requirable', 'its parameter cannot be rewritten as a required one'));
        else if (mayFallBackOnBase(slot))
          this.reasons.set(slot, refusal('relied-on', "where it is undefined, its base's default takes over"));
        else candidates.add(slot);
      }
    }
    return candidates;
  }

  /** The largest set of `candidates` that can go, as some go only together. `drafts` are all rewritten calls. */
  largest(candidates: ReadonlySet<ConstructorSlot>, drafts: readonly DraftRegistration[]): Set<ConstructorSlot> {
    const bySignature = groupBy(drafts, ({ signature }) => signature);
    const sites = new Set(drafts.map(({ site }) => site));
    const inPlace = new Set(drafts.flatMap(({ site, isInPlace }) => (isInPlace ? site : [])));
    const dependants = new Map<ConstructorSlot, ConstructorSlot[]>();
    const failed: ConstructorSlot[] = [];
    for (const slot of candidates) {
      const own = bySignature.get(slot.signature) ?? [];
      const needs = own.every(({ given }) => given.has(slot)) ? this.needsOf(slot, sites, inPlace) : undefined;
      needs?.push(...this.optionalsBefore(slot, own), ...this.defaultsBefore(slot, own));
      if (!needs || needs.some((needed) => !candidates.has(needed))) failed.push(slot);
      for (const needed of needs ?? []) append(dependants, needed, slot);
    }
    const kept = reachable(failed, (slot) => dependants.get(slot) ?? []);
    return new Set([...candidates].filter((slot) => !kept.has(slot)));
  }

  /** TypeScript allows no required parameter after one with `?`. These are the ones that must become required too. */
  private optionalsBefore(slot: ConstructorSlot, drafts: readonly DraftRegistration[]): ConstructorSlot[] {
    const { signature, index } = slot;
    const { slots, module } = signature;
    const first = module.typescript ? slots.slice(0, index).findIndex(({ optional }) => optional) : -1;
    if (first < 0) return [];
    const earlier = slots.slice(first, index);
    const blocking = canRearrange(signature, drafts)
      ? earlier.filter((it) => !canMoveBefore(parameterOf(slot), it, drafts))
      : undefined;
    const optional = earlier.filter((it) => it.optional);
    // Where every optional one only forwards a dependency, they all become required and nothing has to move.
    return !blocking || optional.every((it) => blocking.includes(it)) ? optional : blocking;
  }

  /** Nobody writes `(isRecent = false, db: Database)`, so defaults in front must go too, unless this moves past them. */
  private defaultsBefore(slot: ConstructorSlot, drafts: readonly DraftRegistration[]): ConstructorSlot[] {
    const { signature, index } = slot;
    const earlier = signature.slots.slice(0, index);
    const first = earlier.findIndex(hasDefault);
    if (first < 0 || this.context.options.require) return [];
    const rest = earlier.slice(first);
    const goesFirst =
      canRearrange(signature, drafts) &&
      rest.every((it) => canMoveBefore(parameterOf(slot), it, drafts) || leadsToDependency(it));
    return goesFirst ? [] : rest.filter(hasDefault);
  }

  /** The other defaults that must go if this one does, or undefined if a caller relies on it. */
  private needsOf(
    slot: ConstructorSlot,
    sites: ReadonlySet<string | undefined>,
    inPlace: ReadonlySet<string | undefined>,
  ): ConstructorSlot[] | undefined {
    const { graph } = this.context;
    const hop = hopOf(slot);
    const needs = hop ? [hop.to] : [];
    for (const caller of [...classesSharing(slot.signature)].flatMap(({ callers }) => callers)) {
      const site = siteKey(caller.module.path, caller.invocation.start);
      if (isGuard(caller) || inPlace.has(site)) continue;
      const signature = caller.invocation.kind === 'new' ? undefined : signatureOf(graph, enclosingClass(caller));
      const forwarder = signature && allSlots(signature).find((own) => slotFilledBy(own) === slot);
      const needed = forwarder ?? slotHolding(graph, caller);
      if (needed) needs.push(needed);
      else if (!sites.has(site)) {
        if (!this.reasons.has(slot))
          this.reasons.set(slot, refusal('relied-on', `${placeOfCall(caller)} relies on it`));
        return undefined;
      }
    }
    return needs;
  }
}

/** `const args: ConstructorParameters<typeof Shop> = []` compiles only while the parameters are optional. */
function typedArguments(graph: Graph, node: ClassNode): Refusal | undefined {
  const list = typesFromConstructorOf(graph, node).find((it) => it.isList);
  return list && refusal('relied-on', `a \`ConstructorParameters\` type in ${list.file} may rely on it`);
}

/** Why the class may be built where no call can be completed. */
function unseenCallers(graph: Graph, { module: { path }, unseenCallers: [unseen] }: ClassNode): Refusal | undefined {
  if (unseen) return refusal(unseen.kind === 'public' ? 'public' : 'unseen-caller', causeOf(unseen));
  return graph.doubles.isLoadedByName(path) ? refusal('unseen-caller', 'its file may be loaded by name') : undefined;
}
