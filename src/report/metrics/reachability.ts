import { components } from '../../project/helpers/collections';

/** Targets are counted this many words at a time, which keeps memory linear in the size of the graph. */
const WORDS = 32;
const BATCH = WORDS * 32;

type Successors = readonly (readonly number[])[];

export interface Reach {
  /** For each node, how many targets it leads to. */
  counts: Int32Array;
  /** For each node, the union of the flags of all that it leads to, itself included. */
  flags: Uint8Array;
}

export interface ReachQuery {
  successors: Successors;
  /** The nodes to count, each with the nodes that must not count it. */
  targets: { node: number; ignoredBy: number[] }[];
  flags: Uint8Array;
}

/**
 * Counts what every node reaches without listing it: the lists would be quadratic on a long chain. Cycles are merged,
 * then sets of targets flow up the graph as bits.
 */
export function measureReach({ successors, targets, flags }: ReachQuery): Reach {
  const groups = components(successors.keys(), (node) => successors[node] ?? []);
  const groupOf = new Int32Array(successors.length);
  const groupFlags = new Uint8Array(groups.length);
  const below = groups.map((members, group) => {
    for (const node of members) groupOf[node] = group;
    const next: number[] = [];
    for (const node of members) {
      groupFlags[group]! |= flags[node]!;
      for (const successor of successors[node]!) {
        const other = groupOf[successor]!;
        groupFlags[group]! |= groupFlags[other]!;
        if (other !== group) next.push(other);
      }
    }
    return next;
  });

  const counts = new Int32Array(successors.length);
  const groupCounts = new Int32Array(groups.length);
  for (let first = 0; first < targets.length; first += BATCH) {
    const batch = targets.slice(first, first + BATCH);
    const seeds = batch.map(({ node }) => groupOf[node]!);
    const bits = flowUp(below, seeds, groupCounts);
    batch.forEach(({ ignoredBy }, bit) => {
      for (const node of ignoredBy) counts[node]! -= (bits[groupOf[node]! * WORDS + (bit >> 5)]! >>> (bit & 31)) & 1;
    });
  }
  return {
    counts: counts.map((correction, node) => groupCounts[groupOf[node]!]! + correction),
    flags: flags.map((_, node) => groupFlags[groupOf[node]!]!),
  };
}

/** Gives each group a row with a bit for every seed that it leads to, and adds the row's size to `totals`. */
function flowUp(below: Successors, seeds: number[], totals: Int32Array): Int32Array {
  const bits = new Int32Array(below.length * WORDS);
  const used = new Uint8Array(below.length);
  seeds.forEach((group, bit) => {
    bits[group * WORDS + (bit >> 5)]! |= 1 << (bit & 31);
    used[group] = 1;
  });
  for (let group = 0; group < below.length; group++) {
    const row = group * WORDS;
    for (const other of below[group]!) {
      if (!used[other]) continue;
      used[group] = 1;
      for (let word = 0; word < WORDS; word++) bits[row + word]! |= bits[other * WORDS + word]!;
    }
    if (used[group]) for (let word = 0; word < WORDS; word++) totals[group]! += countBits(bits[row + word]!);
  }
  return bits;
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
