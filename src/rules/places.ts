import type { Graph } from '../graph/graph';
import type { Lookup } from '../graph/locators/locators';
import type { ClassNode, Module } from '../graph/types';
import { decoratorCause } from '../lift/safety/frameworks';
import { isLiftable } from '../lift/kinds/lookup-sites';
import { MethodUses } from '../lift/safety/method-uses';
import type { Finding, Place } from './types';

type Located = Pick<Finding, 'module' | 'owner' | 'line' | 'column'>;

const lineStartsOf = new WeakMap<Module, number[]>();

/** For the facts that have only an offset. */
export function placeAt({ project }: Graph, module: Module, offset: number): Place {
  let starts = lineStartsOf.get(module);
  if (!starts) {
    const breaks = project.read(module.path).text.matchAll(/\r\n|[\n\r\u2028\u2029]/g);
    lineStartsOf.set(module, (starts = [0, ...Array.from(breaks, (it) => it.index + it[0].length)]));
  }
  const line = starts.findLastIndex((start) => start <= offset);
  return { line: line + 1, column: offset - (starts[line] ?? 0) + 1 };
}

export const inClass = (owner: ClassNode, { line, column }: Place): Located => ({
  module: owner.module,
  owner,
  line,
  column,
});

export const atClass = (owner: ClassNode): Located => inClass(owner, { line: owner.facts.line, column: 1 });

export const atLookup = ({ module, owner, access: { line, column } }: Lookup): Located => ({
  module,
  owner,
  line,
  column,
});

export const actorOf = ({ owner }: Lookup): string => owner?.name ?? 'This code';

const usesByGraph = new WeakMap<Graph, MethodUses>();

function methodUses(graph: Graph): MethodUses {
  if (!usesByGraph.has(graph)) usesByGraph.set(graph, new MethodUses(graph));
  return usesByGraph.get(graph)!;
}

/** What to do about a look-up: the command where it can help, else the same by hand. */
export function remedyFor(graph: Graph, lookup: Lookup, flag: '--locators' | '--env'): string {
  const { owner, module, access } = lookup;
  if (!owner) return 'Take it as a parameter, and fetch it at the entry point.';
  const byHand = 'Take it as a constructor parameter';
  const site = owner.facts.lookups.find((it) => module.facts.accesses[it.access] === access);
  if (!site || site.place === 'static' || site.needsContext || !isLiftable(lookup) || decoratorCause(owner))
    return `${byHand}.`;
  const method = site.place === 'method' ? owner.facts.methods[site.member] : undefined;
  const detachedIn = method && methodUses(graph).detachedIn(owner, method);
  if (detachedIn) return `${byHand}, once ${method.name} is bound: ${detachedIn} may call it without its object.`;
  return `${byHand}: \`unnew lift ${flag}\`.`;
}
