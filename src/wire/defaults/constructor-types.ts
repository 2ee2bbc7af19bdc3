import type { Graph } from '../../graph/graph';
import type { ClassNode, Module, Referent } from '../../graph/types';
import { append } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { referentsNamed } from '../../graph/modules';

/** One `ConstructorParameters<typeof X>`. */
export interface ConstructorType {
  file: string;
  /** It is the type of a list of arguments, and not that of one argument or of a rest parameter that passes them on. */
  isList: boolean;
}

const USE =
  /(\.\.\.\s*[\w$]+\s*:\s*)?\bConstructorParameters<\s*\(?typeof\s+(?:import\([^)]*\)\.)?([\w$.]+)\)?(?:<[^<>]*>)?\s*>(\[\d+\])?/g;

/** Follows a name such as `shop.Orders` from the top level of a file. */
function referentsOf({ resolver }: Graph, module: Module, [first, ...members]: readonly string[]): readonly Referent[] {
  const start = first === undefined ? [] : referentsNamed(resolver, module, first);
  return members.reduce((found, name) => found.flatMap((it) => resolver.member(it, name)), start);
}

/** By the name of the class, as some names cannot be followed. */
const usesByName = memoiseWeakly((graph: Graph) => {
  const uses = new Map<string | undefined, ConstructorType[]>();
  for (const module of graph.modules.values()) {
    const { facts, settings, path } = module;
    const text = facts.types || settings.typeChecked ? graph.project.read(path).text : '';
    for (const [, rest, dotted = '', position] of text.includes('ConstructorParameters') ? text.matchAll(USE) : []) {
      const parts = dotted.split('.');
      const classes = referentsOf(graph, module, parts).filter((it) => it.kind === 'class');
      for (const name of classes.length > 0 ? classes.map((it) => it.name) : parts.slice(-1))
        append(uses, name, { file: path, isList: !rest && !position });
    }
  }
  return uses;
});

export const typesFromConstructorOf = (graph: Graph, { name }: ClassNode): readonly ConstructorType[] =>
  usesByName(graph).get(name) ?? [];
