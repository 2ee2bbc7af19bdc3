import { groupBy } from '../../project/helpers/collections';
import type { WiringContext } from '../context';
import type { DraftRegistration } from '../registrations/draft';
import { inferredType } from './droppable';
import { canRearrange, passInOrder, requiredFirst } from './parameter-order';
import { type CompletedFile } from './required';
import { hasDefault, parameterOf, type ConstructorSlot, type ParsedConstructor } from './signature';
import { canStopPassing, leftUnused } from './unused-parameters';

export interface ConstructorChange {
  signature: ParsedConstructor;
  /** With the annotation that each needs once it has no default. */
  dropped: Map<ConstructorSlot, string | undefined>;
  /** The members of the type that an object of dependencies needs once it loses defaults, if it has none. */
  objectTypes: Map<ConstructorSlot, string[]>;
  /** Parameters that only those defaults used. */
  unused: ConstructorSlot[];
  /** No caller passes them any more. */
  removesUnused: boolean;
  /** The parameters that stay, in their new order. */
  order: ConstructorSlot[];
}

export function constructorChanges(
  context: WiringContext,
  dropped: ReadonlySet<ConstructorSlot>,
  wired: DraftRegistration[],
  callers: CompletedFile[],
): ConstructorChange[] {
  const slots = groupBy(dropped, (slot) => slot.signature);
  const drafts = groupBy([...wired, ...callers.flatMap((file) => file.drafts)], (draft) => draft.signature);
  const configured = new Set(
    Object.values(context.config.services ?? {}).flatMap((it) => Object.keys(it.arguments ?? {})),
  );
  return [...slots].map(([signature, own]) => {
    const needsType = (slot: ConstructorSlot): boolean =>
      signature.module.typescript && !slot.annotation && hasDefault(slot);
    // The config must still find a parameter that it names.
    const unused = leftUnused(signature, own).filter(({ name = '' }) => !configured.has(name));
    const untyped = signature.slots.filter(({ members }) => members.some((it) => own.includes(it) && needsType(it)));
    const typeMember = (it: ConstructorSlot): string => `${it.key}${own.includes(it) ? '' : '?'}: ${inferredType(it)}`;
    return {
      signature,
      dropped: new Map(own.map((slot) => [slot, needsType(slot) ? inferredType(slot) : undefined])),
      objectTypes: new Map(untyped.map((slot) => [slot, slot.members.map(typeMember)])),
      unused,
      ...rearranged(signature, own, unused, drafts.get(signature) ?? []),
    };
  });
}

/** Where only new registrations call a constructor, it loses its unused parameters and takes the required ones first. */
function rearranged(
  signature: ParsedConstructor,
  dropped: ConstructorSlot[],
  unused: ConstructorSlot[],
  drafts: DraftRegistration[],
): Pick<ConstructorChange, 'order' | 'removesUnused'> {
  const { slots } = signature;
  if (!canRearrange(signature, drafts)) return { order: slots, removesUnused: false };
  const removesUnused = unused.length > 0 && canStopPassing(unused, drafts);
  const kept = removesUnused ? slots.filter((slot) => !unused.includes(slot)) : slots;
  const order = requiredFirst(kept, new Set(dropped.map(parameterOf)), drafts);
  if (slots.some((slot, index) => order[index] !== slot)) passInOrder(signature, order, drafts);
  return { order, removesUnused };
}
