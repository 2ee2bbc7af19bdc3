import { append } from '../../graph/collections';
import type { WiringContext } from '../context';
import type { Draft } from '../registrations/draft';
import { inferredType } from './droppable';
import { canRearrange, passInOrder, requiredFirst } from './parameter-order';
import { type CompletedFile } from './required';
import { hasDefault, type Signature, type Slot } from './signature';
import { canStopPassing, leftUnused } from './unused-parameters';

export interface ConstructorChange {
  signature: Signature;
  /** With the annotation that each needs once it has no default. */
  dropped: Map<Slot, string | undefined>;
  /** The members of the type that an object of dependencies needs once it loses defaults, if it has none. */
  objectTypes: Map<Slot, string[]>;
  /** Parameters that only those defaults used. */
  unused: Slot[];
  /** No caller passes them any more. */
  removesUnused: boolean;
  /** The parameters that stay, in their new order. */
  order: Slot[];
}

export function constructorChanges(
  context: WiringContext,
  dropped: ReadonlySet<Slot>,
  wired: Draft[],
  callers: CompletedFile[],
): ConstructorChange[] {
  const slots = new Map<Signature, Slot[]>();
  for (const slot of dropped) append(slots, slot.signature, slot);
  const drafts = new Map<Signature | undefined, Draft[]>();
  for (const draft of [...wired, ...callers.flatMap((file) => file.drafts)]) append(drafts, draft.signature, draft);
  const configured = new Set(
    Object.values(context.config.services ?? {}).flatMap((it) => Object.keys(it.arguments ?? {})),
  );
  return [...slots].map(([signature, own]) => {
    const needsType = (slot: Slot): boolean => signature.module.typescript && !slot.annotation && hasDefault(slot);
    // The config must still find a parameter that it names.
    const unused = leftUnused(signature, own).filter(({ name }) => !configured.has(name!));
    const untyped = signature.slots.filter(({ members }) => members.some((it) => own.includes(it) && needsType(it)));
    const typeMember = (it: Slot): string =>
      `${it.key}${own.includes(it) ? '' : '?'}: ${inferredType(context.knowledge, it)}`;
    return {
      signature,
      dropped: new Map(own.map((slot) => [slot, needsType(slot) ? inferredType(context.knowledge, slot) : undefined])),
      objectTypes: new Map(untyped.map((slot) => [slot, slot.members.map(typeMember)])),
      unused,
      ...rearranged(context, signature, own, unused, drafts.get(signature) ?? []),
    };
  });
}

/** Where only new registrations call a constructor, it loses its unused parameters and takes the required ones first. */
function rearranged(
  context: WiringContext,
  signature: Signature,
  dropped: Slot[],
  unused: Slot[],
  drafts: Draft[],
): Pick<ConstructorChange, 'order' | 'removesUnused'> {
  const { slots } = signature;
  if (!canRearrange(context.knowledge, signature, drafts)) return { order: slots, removesUnused: false };
  const removesUnused = unused.length > 0 && canStopPassing(unused, drafts);
  const kept = removesUnused ? slots.filter((slot) => !unused.includes(slot)) : slots;
  const order = requiredFirst(context, kept, new Set(dropped.map(({ index }) => slots[index]!)), drafts);
  if (slots.some((slot, index) => order[index] !== slot)) passInOrder(order, drafts);
  return { order, removesUnused };
}
