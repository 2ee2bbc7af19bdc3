// The traces of a home-made registry: functions that use their first parameter as a key.
import type * as t from '@babel/types';
import type { KeyedUse } from '../access-types';
import { isCall, isMember, unwrap, type Call, type Member } from '../../project/syntax';
import { FRESH, UNKNOWN, type ValueId } from '../values';
import type { Walk } from '../walk/walk';

/** Whether the node is the current function's first parameter, or something like `key.name` or `key.toString()`. */
function isKey(walk: Walk, node: t.Node | undefined): boolean {
  let key = node && unwrap(node);
  if (isCall(key) && key.arguments.length === 0) key = key.callee;
  if (isMember(key)) key = key.object;
  const binding = key?.type === 'Identifier' ? walk.scope.find(key.name) : undefined;
  return binding?.variable?.parameter?.[0] === walk.frame.index && binding.parameter === 0;
}

function note(walk: Walk, use: KeyedUse[1], value: ValueId): void {
  if (value > FRESH) walk.facts.keyedUses.push([walk.frame.index, use, value]);
}

export function noteKeyedRead(walk: Walk, node: Member, store: ValueId): void {
  if (isKey(walk, node.property)) note(walk, 'read', store);
}

export function noteKeyedWrite(walk: Walk, node: Member, store: ValueId, value: ValueId): void {
  const stored = walk.table.at(value);
  // An empty list is the start of a group, such as the listeners of one event.
  const isEmpty = value <= FRESH || (stored.kind === 'object' && stored.members.length === 0);
  if (node.computed && !isEmpty && isKey(walk, node.property)) note(walk, 'write', store);
}

export function noteKeyedCall(
  walk: Walk,
  node: Call,
  name: string,
  target: ValueId,
  receiver: ValueId | undefined,
  values: readonly ValueId[],
): void {
  if (!isKey(walk, node.arguments[0])) return;
  const stored = walk.table.at(values[1] ?? UNKNOWN);
  if (name === 'get') note(walk, 'read', receiver ?? UNKNOWN);
  else if (name === 'set' && !(stored.kind === 'object' && stored.members.length === 0)) {
    note(walk, 'write', receiver ?? UNKNOWN);
  }
  const isReturned = walk.path.at(-2)?.type === 'ReturnStatement' && node.arguments.length === 1;
  if (isReturned || /^_?(get|tryGet|resolve|lookup|locate|register|bind)/.test(name)) note(walk, 'forward', target);
}
