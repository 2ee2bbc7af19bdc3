import { valueAt, type Value } from '../../../facts/values';
import { memberWritesIn, writtenBy, type MemberWrite } from '../../../graph/functions';
import type { Graph } from '../../../graph/graph';
import type { Module, Referent } from '../../../graph/types';
import { groupBy } from '../../../project/helpers/collections';
import { memoiseWeakly } from '../../../project/helpers/memoise';

// What the program assigns after it has made an object. A test that skips the start-up code finds that unset.

/** The file in which the object, or its class, is written. */
export function makerOf(holder: Referent): Module | undefined {
  if (holder.kind === 'module') return holder;
  return holder.kind === 'instance' ? holder.of.module : 'module' in holder ? holder.module : undefined;
}

/** Leaves out `this.name = …` in a constructor or a field, which is part of making the object. */
function laterWritesIn(module: Module): MemberWrite[] {
  const { values, classes } = module.facts;
  const constructing = new Set(classes.flatMap((it) => [it.initialiser, it.ownConstructor?.function]));
  return memberWritesIn(module).filter((it) => !constructing.has(it.writer) || valueAt(values, it.id).kind !== 'this');
}

const writesByName = memoiseWeakly(({ modules }: Graph) => {
  const program = [...modules.values()].filter(({ file }) => file.role !== 'test');
  return groupBy(program.flatMap(laterWritesIn), ({ name }) => name);
});

/** All that the file's functions assign to, as opposed to its top-level code. */
export const setByFunctionsIn = memoiseWeakly((module: Module): ReadonlySet<Value> => {
  const functions = module.file.role === 'test' ? [] : [...module.facts.functions.keys()].slice(1);
  return new Set(functions.flatMap((index) => writtenBy(module, index)));
});

/** `settings.smtp = …` in a function, or in a file that neither makes the object nor reads it here. */
export function isSetLater(graph: Graph, reader: Module, holders: readonly Referent[], name: string): boolean {
  const makers = holders.map(makerOf);
  const known: readonly Referent[] = holders.filter((it) => it.kind !== 'unknown');
  return (writesByName(graph).get(name) ?? []).some(({ module, id, writer }) => {
    if (writer === 0 && (module === reader || makers.includes(module))) return false;
    return graph.resolver.resolve(module, id).some((it) => known.includes(it));
  });
}

export const isSetAtLoad = (graph: Graph, module: Module, name: string): boolean =>
  (writesByName(graph).get(name) ?? []).some((it) => it.module === module && it.writer === 0);
