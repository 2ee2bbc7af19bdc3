export type Successors = readonly (readonly number[])[];

/**
 * Strongly connected components, each listed after every component that it leads to. This is Tarjan's algorithm on an
 * explicit stack, because a chain of classes can be deeper than the call stack.
 */
export function components(successors: Successors): number[][] {
  const order = new Int32Array(successors.length);
  const lowest = new Int32Array(successors.length);
  const nextEdge = new Int32Array(successors.length);
  const placed = new Uint8Array(successors.length);
  const open: number[] = [];
  const found: number[][] = [];
  let visited = 0;

  for (let start = 0; start < successors.length; start++) {
    if (order[start] !== 0) continue;
    const path = [start];
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      if (order[node] === 0) {
        order[node] = lowest[node] = ++visited;
        open.push(node);
      }
      const next = successors[node]![nextEdge[node]!];
      if (next === undefined) {
        path.pop();
        if (lowest[node] !== order[node]) continue;
        const members = open.splice(open.lastIndexOf(node));
        for (const member of members) placed[member] = 1;
        found.push(members);
      } else if (order[next] === 0) {
        path.push(next);
      } else {
        if (!placed[next]) lowest[node] = Math.min(lowest[node]!, lowest[next]!);
        nextEdge[node]!++;
      }
    }
  }
  return found;
}
