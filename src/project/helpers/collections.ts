export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

export function obtain<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Everything that can be reached from `start`, itself included. A loop, as chains can be 10,000 long. */
export function reachable<T>(start: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const seen = new Set(start);
  for (const item of seen) for (const neighbour of next(item)) seen.add(neighbour);
  return seen;
}

/** Gives a shortest path from `start` to any item, with both its ends. From `start` to itself, that is a cycle. */
export function shortestPaths<T>(start: T, next: (item: T) => Iterable<T>): (end: T) => T[] | undefined {
  const cameFrom = new Map(Array.from(next(start), (it) => [it, start]));
  for (const item of cameFrom.keys()) for (const it of next(item)) if (!cameFrom.has(it)) cameFrom.set(it, item);
  return (end) => {
    if (!cameFrom.has(end)) return undefined;
    const path = [end];
    for (let at = cameFrom.get(end); at !== undefined && at !== start; at = cameFrom.get(at)) path.push(at);
    return [start, ...path.reverse()];
  };
}

/** Strongly connected components, each after all those it leads to (Tarjan, without recursion). */
export function components<T>(items: Iterable<T>, next: (item: T) => Iterable<T>): T[][] {
  const order = new Map<T, number>();
  const finished = new Set<T>();
  const open: T[] = [];
  const found: T[][] = [];
  const stack: { item: T; low: number; openAt: number; rest: Iterator<T> }[] = [];
  const enter = (item: T): void => {
    stack.push({ item, low: order.size, openAt: open.push(item) - 1, rest: next(item)[Symbol.iterator]() });
    order.set(item, order.size);
  };
  for (const root of items) {
    if (!order.has(root)) enter(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const step = top.rest.next();
      if (!step.done) {
        const seenAt = order.get(step.value);
        if (seenAt === undefined) enter(step.value);
        else if (!finished.has(step.value)) top.low = Math.min(top.low, seenAt);
        continue;
      }
      stack.pop();
      const parent = stack.at(-1);
      if (parent) parent.low = Math.min(parent.low, top.low);
      if (top.low !== order.get(top.item)) continue;
      const component = open.splice(top.openAt);
      for (const item of component) finished.add(item);
      found.push(component);
    }
  }
  return found;
}

/** For each item that is on a cycle with others, all the items of that cycle. */
export function cyclesAmong<T>(items: Iterable<T>, next: (item: T) => Iterable<T>): Map<T, T[]> {
  const cycles = components(items, next).filter(({ length }) => length > 1);
  return new Map(cycles.flatMap((cycle) => cycle.map((item) => [item, cycle])));
}

/** The first index at which `isPast` holds, in a list where it then holds for all that follow. */
export function firstIndexWhere<T>(sorted: readonly T[], isPast: (item: T) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (isPast(sorted[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A list with at least one item. */
export type Group<Item> = [Item, ...Item[]];

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Group<Item>> {
  const groups = new Map<Key, Group<Item>>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function countEach<Item>(items: Iterable<Item>): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** The item, if there is exactly one. */
export const sole = <Item>(items: readonly Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);

export const byPath = (a: { path: string }, b: { path: string }): number => compareText(a.path, b.path);

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
