// A subclass that repeats its base's default: `constructor(db = defaultDb) { super(db); }`.
import type { Graph } from '../../graph/graph';
import { identityOfName } from '../../lift/signature/common-objects';
import type { WiringContext } from '../context';
import { sharedUseOf } from '../registrations/shared-objects';
import { declaringSlotOf, hopOnceRequired } from './forwarding';
import { defaultConstruction, hasDefault, type ConstructorSlot } from './signature';

function identityOfDefault(graph: Graph, slot: ConstructorSlot): string | undefined {
  const use = sharedUseOf(graph, slot);
  return use && identityOfName(graph, slot.signature.owner.module, use.value);
}

/** The base's parameter that this one only fills. Another default than the base's may be undefined and rely on that. */
export function slotFilledBy({ graph, signatures }: WiringContext, slot: ConstructorSlot): ConstructorSlot | undefined {
  const filled = hopOnceRequired(signatures, slot)?.to;
  if (!filled || !hasDefault(slot)) return filled;
  const own = identityOfDefault(graph, slot);
  return own !== undefined && own === identityOfDefault(graph, declaringSlotOf(signatures, filled))
    ? filled
    : undefined;
}

/** Without its default it would pass for one that only forwards, and a later run would drop the base's as unused. */
export function mayFallBackOnBase(context: WiringContext, slot: ConstructorSlot): boolean {
  const { signatures } = context;
  const filled = hopOnceRequired(signatures, slot)?.to;
  if (!filled || defaultConstruction(slot) || slotFilledBy(context, slot)) return false;
  return hasDefault(declaringSlotOf(signatures, filled));
}
