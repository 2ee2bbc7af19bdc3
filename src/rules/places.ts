import type { Graph } from '../graph/graph';
import type { Lookup } from '../graph/locators/locators';
import type { ClassNode, Module } from '../graph/types';
import { decoratorCause } from '../lift/safety/frameworks';
import { isLiftable } from '../lift/kinds/lookup-sites';
import { bindingFor } from '../lift/safety/bindings';
import { methodUsesOf } from '../lift/safety/method-uses';
import type { Finding, Place } from './types';

type Located = Pick<Finding, 'module' | 'owner' | 'line' | 'column' | 'end'>;

const lineStartsOf = new WeakMap<Module, number[]>();

/** The last is one past the end of the text, as if another line began there. */
function lineStarts({ project }: Graph, module: Module): number[] {
  let starts = lineStartsOf.get(module);
  if (!starts) {
    const { text } = project.read(module.path);
    const breaks = text.matchAll(/\r\n|[\n\r\u2028\u2029]/g);
    lineStartsOf.set(module, (starts = [0, ...Array.from(breaks, (it) => it.index + it[0].length), text.length + 1]));
  }
  return starts;
}

/** For the facts that have only an offset. */
export function placeAt(graph: Graph, module: Module, offset: number): Place {
  const starts = lineStarts(graph, module);
  const line = starts.findLastIndex((start) => start <= offset);
  return { line: line + 1, column: offset - (starts[line] ?? 0) + 1 };
}

/** Just past the code that a finding is about, or else the end of its line. */
export function endOfFinding(graph: Graph, { module, line, end }: Finding): Place {
  return placeAt(graph, module, end ?? (lineStarts(graph, module)[line] ?? 1) - 1);
}

export const inClass = (owner: ClassNode, { line, column, end }: Place): Located => ({
  module: owner.module,
  owner,
  line,
  column,
  end,
});

export const atClass = (owner: ClassNode): Located => inClass(owner, { line: owner.facts.line, column: 1 });

export const atLookup = ({ module, owner, access: { line, column, end } }: Lookup): Located => ({
  module,
  owner,
  line,
  column,
  end,
});

export const actorOf = ({ owner }: Lookup): string => owner?.name ?? 'This code';

/** What to do about a look-up: the command where it can help, else the same by hand. */
export function lookupRemedy(graph: Graph, lookup: Lookup, flag: '--locators' | '--env'): string {
  const { owner, module, access } = lookup;
  if (!owner) return 'Take it as a parameter, and fetch it at the entry point.';
  const byHand = 'Take it as a constructor parameter';
  const site = owner.facts.lookups.find((it) => module.facts.accesses[it.access] === access);
  if (!site || site.place === 'static' || site.needsContext || !isLiftable(lookup) || decoratorCause(owner))
    return `${byHand}.`;
  const method = site.place === 'method' ? owner.facts.methods[site.member] : undefined;
  const detachedIn = method && methodUsesOf(graph).detachedIn(owner, method);
  if (detachedIn && !bindingFor(graph, owner, method))
    return `${byHand}, once ${method.name} is bound: ${detachedIn} may call it without its object.`;
  return `${byHand}: \`unnew lift ${flag}\`.`;
}
