import type * as t from '@babel/types';
import type { DraftRegistration } from '../registrations/draft';
import type { ParsedConstructor, ConstructorSlot } from './signature';
import { variableNames, variablesIn } from '../../source/tree';

/** The parameters that only the dropped defaults used. */
export function leftUnused(signature: ParsedConstructor, dropped: readonly ConstructorSlot[]): ConstructorSlot[] {
  const gone = new Set<t.Node | undefined>(dropped.map(({ guard, fallback }) => guard ?? fallback));
  const lost = new Set([...gone].flatMap((root) => (root ? [...variableNames(root)] : [])));
  const declarations = new Set(signature.slots.map(({ target }) => target));
  const mentions = variablesIn(signature.function ?? signature.node, (node) => !gone.has(node));
  const used = new Set(mentions.filter((it) => !declarations.has(it)).map(({ name }) => name));
  const isUnused = ({ name = '', property, fallback }: ConstructorSlot): boolean =>
    lost.has(name) && !used.has(name) && !property && !fallback;
  return signature.slots.filter((slot) => isUnused(slot) && !dropped.includes(slot));
}

/** Only a value that is named, or a literal, can be left out without losing what evaluating it does. */
export function canStopPassing(unused: readonly ConstructorSlot[], drafts: readonly DraftRegistration[]): boolean {
  const isInert = ({ args, passed }: DraftRegistration, { index }: ConstructorSlot): boolean =>
    passed[index]?.isConstant === true ||
    args[index]?.every((part) => typeof part === 'string' || part.kind === 'local') === true;
  return drafts.every((draft) => unused.every((slot) => isInert(draft, slot)));
}
