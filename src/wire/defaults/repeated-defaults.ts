import { identityOfName } from '../../lift/signature/common-objects';
import { sharedUseOf } from '../registrations/shared-objects';
import { declaringSlotOf, hopOnceRequired } from './forwarding';
import { defaultConstruction, hasDefault, type ConstructorSlot } from './signature';

// A subclass that repeats its base's default: `constructor(db = defaultDb) { super(db); }`.

function identityOfDefault(slot: ConstructorSlot): string | undefined {
  const { graph, owner } = slot.signature;
  const use = sharedUseOf(slot);
  return use && identityOfName(graph, owner.module, use.value);
}

/** The base's parameter that this one only fills. A default of its own must be the same object as the base's. */
export function slotFilledBy(slot: ConstructorSlot): ConstructorSlot | undefined {
  const filled = hopOnceRequired(slot)?.to;
  if (!filled || !hasDefault(slot)) return filled;
  const own = identityOfDefault(slot);
  return own !== undefined && own === identityOfDefault(declaringSlotOf(filled)) ? filled : undefined;
}

/**
 * Whether the default may be undefined, so that the base's takes over. Without it the parameter would look like one
 * that only forwards, and a later run would drop the base's default as unused.
 */
export function mayFallBackOnBase(slot: ConstructorSlot): boolean {
  const filled = hopOnceRequired(slot)?.to;
  if (!filled || defaultConstruction(slot) || slotFilledBy(slot)) return false;
  return hasDefault(declaringSlotOf(filled));
}
