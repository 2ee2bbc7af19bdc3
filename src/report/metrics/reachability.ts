import { components, groupBy } from '../../project/helpers/collections';

export interface Vertex {
  next: Vertex[];
  /** Bits that mean something to the caller. Once measured, also those of all that it leads to. */
  flags: number;
  /** Once measured, how many targets it leads to. */
  count: number;
}

export interface CountedVertex {
  vertex: Vertex;
  /** Those that must not count it. */
  ignoredBy: Vertex[];
}

/** A set of targets, with a bit for each. Undefined if it is empty. */
type Bits = readonly number[] | undefined;

/** Vertices that all lead to each other, and so reach the same. */
interface Cluster {
  members: Vertex[];
  below: Cluster[];
  flags: number;
  bits?: Bits;
}

/** Targets are counted this many words at a time, which keeps memory linear in the size of the graph. */
const WORDS = 32;
const BATCH = WORDS * 32;

const only = (bit: number): Bits => Array.from({ length: WORDS }, (_, word) => (word === bit >> 5 ? 1 << bit : 0));
const has = (bits: Bits, bit: number): boolean => ((bits?.[bit >> 5] ?? 0) & (1 << bit)) !== 0;
const union = (a: Bits, b: Bits): Bits => (a && b ? a.map((word, at) => word | (b[at] ?? 0)) : (a ?? b));

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Counts what every vertex reaches without listing it: the lists would be quadratic on a long chain. Cycles are merged,
 * then sets of targets flow up the graph as bits.
 */
export function measureReach(vertices: readonly Vertex[], targets: readonly CountedVertex[]): void {
  const clusterOf = new Map<Vertex, Cluster>();
  // Each comes after those that it leads to, so all that is below it is known by then.
  const clusters = components(vertices, ({ next }) => next).map((members) => {
    const below = members.flatMap(({ next }) => next).flatMap((it) => clusterOf.get(it) ?? []);
    const flags = [...members, ...below].reduce((all, it) => all | it.flags, 0);
    const cluster: Cluster = { members, below, flags };
    for (const member of members) {
      clusterOf.set(member, cluster);
      member.flags = flags;
    }
    return cluster;
  });
  for (let first = 0; first < targets.length; first += BATCH) {
    const batch = targets.slice(first, first + BATCH);
    const seeds = groupBy(batch.entries(), ([, { vertex }]) => clusterOf.get(vertex));
    for (const cluster of clusters) {
      cluster.bits = seeds.get(cluster)?.reduce((all: Bits, [bit]) => union(all, only(bit)), undefined);
      for (const { bits } of cluster.below) cluster.bits = union(cluster.bits, bits);
      const count = cluster.bits?.reduce((sum, word) => sum + countBits(word), 0) ?? 0;
      for (const member of cluster.members) member.count += count;
    }
    for (const [bit, { ignoredBy }] of batch.entries())
      for (const vertex of ignoredBy) if (has(clusterOf.get(vertex)?.bits, bit)) vertex.count--;
  }
}
