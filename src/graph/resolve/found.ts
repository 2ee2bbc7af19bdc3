import { FRESH_REFERENT, PRIMITIVE_REFERENT, UNKNOWN_REFERENT } from './referent-table';
import type { Referent } from '../types';

/** The things that a value can be. Nearly always it is one, so that case makes no garbage. */
export type Found = readonly Referent[];

export const FOUND_UNKNOWN: Found = [UNKNOWN_REFERENT];
export const FOUND_PRIMITIVE: Found = [PRIMITIVE_REFERENT];
export const FOUND_FRESH: Found = [FRESH_REFERENT];
export const NOTHING: Found = [];

export function union<T>(items: readonly T[], find: (item: T) => Found): Found {
  if (items.length === 1) return find(items[0] as T);
  let only = NOTHING;
  let all: Set<Referent> | undefined;
  let previous = NOTHING;
  for (const item of items) {
    const found = find(item);
    if (found.length === 0 || found === previous) continue;
    previous = found;
    if (!all && found.length === 1 && (only.length === 0 || only[0] === found[0])) only = found;
    else {
      all ??= new Set(only);
      for (const referent of found) all.add(referent);
    }
  }
  if (!all) return only;
  // A null or undefined beside something else is only the state before it is set.
  if (all.size > 1) all.delete(PRIMITIVE_REFERENT);
  return [...all];
}

/** An interface that shares its name with a class describes that class. */
export function withoutMergedTypes(found: Found): Found {
  return found.length > 1 && found.some((it) => it.kind === 'class') ? found.filter((it) => it.kind !== 'type') : found;
}

export function either(first: Found, second: Found): Found {
  if (first.length + second.length <= 1) return first.length > 0 ? first : second;
  return union([first, second], (found) => found);
}
