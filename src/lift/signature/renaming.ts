// `constructor(db = db)` cannot work, so the file's own name steps aside: `import { db as defaultDb }`.
import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import { append } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { spanOf, startOf } from '../../project/syntax';
import { Names, upperFirst } from '../../source/names';
import { parsedFile } from '../../source/parsed-files';
import type { SourceModule } from '../../source/source-module';
import { isVariable, pathTo, walk } from '../../source/tree';
import type { Renaming, SitePlan } from '../types';

/** Where each name stands as a variable or a type, in any scope. */
const mentionsIn = memoiseWeakly(({ program }: SourceModule) => {
  const mentions = new Map<string, number[]>();
  walk(program, (node, parent) => {
    if (node.type === 'JSXIdentifier' || isVariable(node, parent)) append(mentions, node.name, startOf(node));
  });
  return mentions;
});

/** What the declared name is replaced with. */
function declared(source: SourceModule, identifier: t.Identifier, to: string): string {
  const { start } = spanOf(identifier);
  const shorthand = pathTo(source.program, start).find(
    (it) => it.start === start && (it.type === 'ImportSpecifier' || it.type === 'ObjectProperty'),
  );
  if (!shorthand) return to;
  return shorthand.type === 'ImportSpecifier' ? `${identifier.name} as ${to}` : `${identifier.name}: ${to}`;
}

/** How to free the name for a parameter, if these sites, which are all lifted, are all that the file uses it for. */
export function renamingFor(graph: Graph, sites: readonly SitePlan[]): Renaming | undefined {
  const [first] = sites;
  if (!first) return undefined;
  const { module } = first.owner;
  const from = first.facts.calleeText;
  const to = `default${upperFirst(from)}`;
  // The top-level names of a script are other files' globals.
  if (module.facts.format === 'script' || !new Names().isFree(from)) return undefined;
  const source = parsedFile(graph.project, module.path);
  const mentions = mentionsIn(source);
  const binding = source.bindings.get(from);
  if (!binding || binding.statement.type.startsWith('Export') || mentions.has(to)) return undefined;
  const { start } = spanOf(binding.identifier);
  const known = new Set([start, ...sites.map((it) => it.facts.start)]);
  const isInComment = source.comments.some(({ value }) => value.includes(`typeof ${from}`));
  if (isInComment || mentions.get(from)?.some((at) => !known.has(at))) return undefined;
  return { from, to, declaration: { start, end: start + from.length }, text: declared(source, binding.identifier, to) };
}
