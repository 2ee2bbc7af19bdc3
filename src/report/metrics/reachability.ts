import { components } from '../../project/helpers/collections';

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
  bits: Bits;
}

/** Targets are counted this many words at a time, which keeps memory linear in the size of the graph. */
const WORDS = 32;
const BATCH = WORDS * 32;

const NONE = new Array<number>(WORDS).fill(0);

const only = (bit: number): Bits => NONE.with(bit >> 5, 1 << bit);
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
    const cluster: Cluster = { members, below: [], flags: 0, bits: undefined };
    for (const { next, flags } of members) {
      cluster.flags |= flags;
      for (const vertex of next) {
        const other = clusterOf.get(vertex);
        if (other) cluster.below.push(other);
        cluster.flags |= vertex.flags;
      }
    }
    for (const member of members) {
      clusterOf.set(member, cluster);
      member.flags = cluster.flags;
    }
    return cluster;
  });
  for (let first = 0; first < targets.length; first += BATCH) {
    const batch = targets.slice(first, first + BATCH);
    for (const cluster of clusters) cluster.bits = undefined;
    batch.forEach(({ vertex }, bit) => {
      const cluster = clusterOf.get(vertex);
      if (cluster) cluster.bits = union(cluster.bits, only(bit));
    });
    for (const cluster of clusters) {
      for (const { bits } of cluster.below) cluster.bits = union(cluster.bits, bits);
      if (!cluster.bits) continue;
      const count = cluster.bits.reduce((sum, word) => sum + countBits(word), 0);
      for (const member of cluster.members) member.count += count;
    }
    for (const [bit, { ignoredBy }] of batch.entries())
      for (const vertex of ignoredBy) if (has(clusterOf.get(vertex)?.bits, bit)) vertex.count--;
  }
}
