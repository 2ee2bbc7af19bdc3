import type { Draft } from '../registrations/draft';
import type { Signature, Slot } from './signature';
import { isVariable, walk } from '../code/syntax';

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

/** Only a value that is named, or a literal, can be left out without losing what evaluating it does. */
export function canStopPassing(unused: readonly Slot[], drafts: readonly Draft[]): boolean {
  const isInert = ({ args, passed }: Draft, { index }: Slot): boolean =>
    passed[index]?.isConstant === true ||
    args[index]?.every((part) => typeof part === 'string' || part.kind === 'local') === true;
  return drafts.every((draft) => unused.every((slot) => isInert(draft, slot)));
}
