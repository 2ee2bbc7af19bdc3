/**
 * No item, one, or several. A large project has millions of such lists and most hold one item, for which an array would
 * take more room than the item does.
 */
export type Few<Item> = Item | Item[] | undefined;

/** A `push` reserves room for sixteen more, so a list shorter than that is copied instead. */
const PUSHED_FROM = 16;

export const countOf = <Item>(few: Few<Item>): number => (Array.isArray(few) ? few.length : few === undefined ? 0 : 1);

export function itemAt<Item>(few: Few<Item>, index: number): Item | undefined {
  if (Array.isArray(few)) return index < few.length ? few[index] : undefined;
  return index === 0 ? few : undefined;
}

export const hasItem = <Item>(few: Few<Item>, item: Item): boolean =>
  few === item || (Array.isArray(few) && few.includes(item));

/** May change the list that it is given. */
export function withItem<Item>(few: Few<Item>, item: Item): Few<Item> {
  if (few === undefined) return item;
  if (!Array.isArray(few)) return [few, item];
  if (few.length < PUSHED_FROM) return few.toSpliced(few.length, 0, item);
  few.push(item);
  return few;
}

/** Visits the first `count`, so not those that are added meanwhile. */
export function forEachItem<Item>(few: Few<Item>, visit: (item: Item) => void, count = countOf(few)): void {
  for (let index = 0; index < count; index++) visit(itemAt(few, index) as Item);
}
