import type { ClassRegistration } from './additions';
import type { Code } from '../code/code';
import { nameOfClass } from '../known-classes';
import { sole } from '../../project/helpers/collections';

interface Call {
  callee: string | undefined;
  items: Code[];
}

/** Outermost first. */
function callsIn(code: Code): Call[] {
  return code.flatMap((part, index): Call[] => {
    if (typeof part === 'string' || part.kind !== 'list') return [];
    const before = code[index - 1];
    const callee = typeof before === 'object' && before.kind === 'import' ? before.reference.local : undefined;
    return [...(part.open === '(' ? [{ callee, items: part.items }] : []), ...part.items.flatMap(callsIn)];
  });
}

/** What a registration passes to the constructor of its own class, which may stand inside wrappers. */
export function passedArguments({ registration, target }: ClassRegistration): Code[] | undefined {
  if (!target) return undefined;
  const calls = callsIn(registration.value);
  return (calls.find(({ callee }) => callee === nameOfClass(target)) ?? sole(calls))?.items;
}
