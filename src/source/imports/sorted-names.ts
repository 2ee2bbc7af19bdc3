import type * as t from '@babel/types';
import { append } from '../../project/helpers/collections';
import type { Dialect } from '../dialect';
import { textOf, type SourceModule } from '../source-module';
import type { ImportReference } from './import-statements';

/** Fewer names than this may be in alphabetical order by chance. */
const FEWEST_SORTED = 3;

const SPELLINGS = [(name: string): string => name.toLowerCase(), (name: string): string => name];

/** The new names of a list of imports, by the item that they go before: none, unless the list is kept sorted. */
export function namesByPlace(
  module: SourceModule,
  items: readonly t.Node[],
  added: readonly ImportReference[],
  { imports }: Dialect,
): Map<t.Node | undefined, ImportReference[]> {
  // The name that an item binds is its last word, as in `type A as B`.
  const names = items.map((item) => /[^\s:]+$/.exec(textOf(module, item))?.[0] ?? '');
  const spell = SPELLINGS.find((it) => names.every((name, index) => it(names[index - 1] ?? '') <= it(name)));
  const places = new Map<t.Node | undefined, ImportReference[]>();
  const isKeptSorted = spell && (names.length >= FEWEST_SORTED || imports.order.isAlphabetical);
  if (!isKeptSorted) return places.set(undefined, [...added]);
  for (const reference of added.toSorted((a, b) => (spell(a.local) < spell(b.local) ? -1 : 1)))
    append(places, items[names.findIndex((name) => spell(name) > spell(reference.local))], reference);
  return places;
}
