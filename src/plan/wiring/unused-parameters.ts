import type { Draft } from './draft';
import { usersOf } from './dropping';
import type { Knowledge } from './knowledge';
import type { Signature, Slot } from './signature';
import { isVariable, walk } from './syntax';
import { construction } from './to-code';

/** The parameters that only the dropped defaults used. */
export function leftUnused(signature: Signature, dropped: readonly Slot[]): Slot[] {
  const gone = new Set(dropped.map(({ guard, fallback }) => guard ?? fallback));
  const lost = new Set<string>();
  const used = new Set<string>();
  for (const root of gone)
    if (root) walk(root, (node, parent) => void (isVariable(node, parent) && lost.add(node.name)));
  const declarations = new Set(signature.slots.map(({ target }) => target));
  walk(signature.function!, (node, parent) => {
    if (isVariable(node, parent) && !declarations.has(node)) used.add(node.name);
    return !gone.has(node as never);
  });
  const isUnused = ({ name = '', isProperty, fallback }: Slot): boolean =>
    lost.has(name) && !used.has(name) && !isProperty && !fallback;
  return signature.slots.filter((slot) => isUnused(slot) && !dropped.includes(slot));
}

/** Takes the parameters out of the registrations, where new ones are all that call the constructor. False if not. */
export function stopPassing(signature: Signature, unused: readonly Slot[], drafts: readonly Draft[]): boolean {
  const hasSubclassCalls = [...usersOf(signature)].some(({ subclasses }) =>
    subclasses.some(({ facts }) => facts.ownConstructor),
  );
  const isOwn = ({ isInPlace, isWrapper, wrappers }: Draft): boolean =>
    !isInPlace && !isWrapper && wrappers.length === 0;
  const isPlain = !signature.owner.facts.ownConstructor?.guard && signature.slots.length > unused.length;
  if (hasSubclassCalls || !isPlain || drafts.length === 0 || !drafts.every(isOwn)) return false;
  // Only a value that is named, or a literal, can be left out without losing what evaluating it does.
  const isInert = ({ args, passed }: Draft, { index }: Slot): boolean =>
    passed[index]?.isConstant === true ||
    args[index]?.every((part) => typeof part === 'string' || part.kind === 'local') === true;
  if (!drafts.every((draft) => unused.every((slot) => isInert(draft, slot)))) return false;
  for (const draft of drafts) {
    draft.args = draft.args.filter((_, index) => !unused.some((slot) => slot.index === index));
    draft.value = construction(draft.callee, draft.args);
  }
  return true;
}

/** Whether a type, in the project or in a registration, refers to the constructor's parameters by position. */
export function arePositionsTyped(knowledge: Knowledge, signature: Signature, drafts: readonly Draft[]): boolean {
  const types = drafts.flatMap(({ runtimeArguments, locals }) =>
    [...runtimeArguments, ...locals].flatMap(({ type }) => type ?? []),
  );
  if (types.some((part) => typeof part === 'string' && part.startsWith('ConstructorParameters'))) return true;
  return [...usersOf(signature)].some(({ name }) => knowledge.namesInConstructorTypes().has(name));
}
