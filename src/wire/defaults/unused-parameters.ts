import type { DraftRegistration } from '../registrations/draft';
import type { ParsedConstructor, ConstructorSlot } from './signature';
import { isVariable, walk } from '../../source/tree';

/** The parameters that only the dropped defaults used. */
export function leftUnused(signature: ParsedConstructor, dropped: readonly ConstructorSlot[]): ConstructorSlot[] {
  const gone = new Set(dropped.map(({ guard, fallback }) => guard ?? fallback));
  const lost = new Set<string>();
  const used = new Set<string>();
  for (const root of gone)
    if (root) walk(root, (node, parent) => void (isVariable(node, parent) && lost.add(node.name)));
  const declarations = new Set(signature.slots.map(({ target }) => target));
  walk(signature.function ?? signature.node, (node, parent) => {
    if (isVariable(node, parent) && !declarations.has(node)) used.add(node.name);
    return !gone.has(node as never);
  });
  const isUnused = ({ name = '', isProperty, fallback }: ConstructorSlot): boolean =>
    lost.has(name) && !used.has(name) && !isProperty && !fallback;
  return signature.slots.filter((slot) => isUnused(slot) && !dropped.includes(slot));
}

/** Only a value that is named, or a literal, can be left out without losing what evaluating it does. */
export function canStopPassing(unused: readonly ConstructorSlot[], drafts: readonly DraftRegistration[]): boolean {
  const isInert = ({ args, passed }: DraftRegistration, { index }: ConstructorSlot): boolean =>
    passed[index]?.isConstant === true ||
    args[index]?.every((part) => typeof part === 'string' || part.kind === 'local') === true;
  return drafts.every((draft) => unused.every((slot) => isInert(draft, slot)));
}
