import { Effect } from '../../graph/effects/effect';
import { newExpression, type Code } from '../code/code';
import { leadsToDependency } from './defaults';
import type { DraftRegistration } from '../registrations/draft';
import { hasDefault, readsArguments, classesSharing, type ConstructorSlot, type ParsedConstructor } from './signature';
import { hasCommentIn } from '../../source/source-module';
import { variablesIn } from '../../source/tree';
import { boundIdentifiers } from '../../source/scope';
import { typesFromConstructorOf } from './constructor-types';

/** Whether the parameters may change places: `drafts` are new registrations, and nothing else depends on positions. */
export function canRearrange(signature: ParsedConstructor, drafts: readonly DraftRegistration[]): boolean {
  const hasSubclassCalls = [...classesSharing(signature)].some(({ subclasses }) =>
    subclasses.some(({ facts }) => facts.ownConstructor),
  );
  const isOwn = ({ isInPlace, isWrapper, isInlined, spreads, wrappers }: DraftRegistration): boolean =>
    !isInPlace && !isWrapper && !isInlined && !spreads && wrappers.length === 0;
  if (hasSubclassCalls || readsArguments(signature)) return false;
  if (signature.facts?.guard || signature.owner.facts.lastDecoratedParameter !== undefined) return false;
  return drafts.length > 0 && drafts.every(isOwn) && !arePositionsTyped(signature, drafts);
}

/** Whether a type, in the project or in a registration, refers to the constructor's parameters by position. */
function arePositionsTyped(signature: ParsedConstructor, drafts: readonly DraftRegistration[]): boolean {
  const types = drafts.flatMap(({ runtimeArguments, locals }) =>
    [...runtimeArguments, ...locals].flatMap(({ type }) => type ?? []),
  );
  if (types.some((part) => typeof part === 'string' && part.startsWith('ConstructorParameters'))) return true;
  return [...classesSharing(signature)].some((node) => typesFromConstructorOf(signature.graph, node).length > 0);
}

/** Whether `moving` can go in front of `earlier` with no change in what is evaluated when, or in the order of keys. */
export function canMoveBefore(
  moving: ConstructorSlot,
  earlier: ConstructorSlot,
  drafts: readonly DraftRegistration[],
): boolean {
  const { signature } = moving;
  if (!signature.facts) return false;
  const { parentheses, doc } = signature.facts;
  const hasComments = hasCommentIn(signature.module, parentheses);
  // Asked last, as it has every object of the program followed.
  const showsKeys = (): boolean =>
    [...classesSharing(signature)].some((node) => signature.graph.observations.of(node).size > 0);
  const isInert = ({ passed, given, taken }: DraftRegistration): boolean =>
    (passed[earlier.index]?.effect ?? Effect.none) === Effect.none &&
    !taken.has(earlier) &&
    !earlier.members.some((member) => given.has(member));
  // A `@param` tag is matched to a destructured parameter only by its position.
  const losesItsTag = doc !== undefined && !(moving.name && earlier.name);
  if (hasComments || losesItsTag) return false;
  // A default that the container could not take over might be movable in the new order, so a second run would differ.
  const isLeftOut = leadsToDependency(earlier) && drafts.some(({ given }) => !given.has(earlier));
  if (isLeftOut || !drafts.every(isInert) || needsItsPlace(moving, earlier, drafts)) return false;
  return !(moving.property && earlier.property && showsKeys());
}

/** A pattern may keep defaults of its own, which run in turn and can use the parameters before it. */
function needsItsPlace(
  { target, members }: ConstructorSlot,
  earlier: ConstructorSlot,
  drafts: readonly DraftRegistration[],
): boolean {
  const names = new Set(boundIdentifiers(earlier.target).map(({ name }) => name));
  const usesEarlier = variablesIn(target).some(({ name }) => names.has(name));
  const stillRuns = (member: ConstructorSlot): boolean =>
    hasDefault(member) && drafts.some(({ given }) => !given.has(member));
  return usesEarlier || (hasDefault(earlier) && members.some(stillRuns));
}

/** The parameters with each newly `required` one in front of the optional ones that it can pass. */
export function requiredFirst(
  slots: readonly ConstructorSlot[],
  required: ReadonlySet<ConstructorSlot>,
  drafts: readonly DraftRegistration[],
): ConstructorSlot[] {
  const isOptional = ({ fallback, optional, index }: ConstructorSlot): boolean =>
    fallback !== undefined || optional === true || drafts.every(({ args }) => !args[index] || isGap(args[index]));
  const order: ConstructorSlot[] = [];
  for (const slot of slots) {
    const blocker = order.findLastIndex(
      (it) => !required.has(slot) || required.has(it) || !canMoveBefore(slot, it, drafts),
    );
    const place = order.findIndex((it, index) => index > blocker && isOptional(it));
    order.splice(place < 0 ? order.length : place, 0, slot);
  }
  return order;
}

const isGap = (argument: Code): boolean => argument.length === 1 && argument[0] === 'undefined';

/** Makes the registrations pass their arguments for these parameters, in this order. */
export function passInOrder(
  signature: ParsedConstructor,
  order: readonly ConstructorSlot[],
  drafts: readonly DraftRegistration[],
): void {
  for (const draft of drafts) {
    const { args } = draft;
    const surplus = args.slice(signature.slots.length);
    const moved = [...order.map(({ index }) => args[index] ?? ['undefined']), ...surplus];
    // The compiler wants an argument for a parameter that is not optional.
    const isNeeded = (argument: Code, index: number): boolean =>
      !isGap(argument) ||
      (signature.module.typescript && !(order[index]?.fallback ?? order[index]?.optional) && !order[index]?.rest);
    draft.args = moved.slice(0, moved.findLastIndex(isNeeded) + 1);
    draft.value = newExpression(draft.callee, draft.args);
  }
}
