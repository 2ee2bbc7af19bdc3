import type { Graph } from '../graph/graph';
import { lineageOf } from '../graph/hierarchy';
import { isKnownClass, type ClassNode, type KnownClass, type Module } from '../graph/types';
import { judgeOf } from '../lift/classify/judge';
import { moduleAt } from '../graph/modules';
import { memoiseWeakly } from '../project/helpers/memoise';
import { dottedName } from '../graph/resolve/referent-table';
import { sole } from '../project/helpers/collections';

export const nameOfClass = (known: KnownClass): string =>
  known.kind === 'class' ? known.name : (known.path.at(-1) ?? known.source);

export const idOfClass = (known: KnownClass): string => (known.kind === 'class' ? known.id : dottedName(known));

/** The names of the class, of its bases, and of what they implement. */
export function typeNamesOf({ resolver }: Graph, node: ClassNode): string[] {
  return lineageOf(node).flatMap(({ name, module, facts }) => [
    name,
    ...facts.implements.flatMap((id) => resolver.resolve(module, id)).flatMap((it) => ('name' in it ? it.name : [])),
  ]);
}

const calleesByOffset = memoiseWeakly(
  ({ facts }: Module) =>
    new Map(facts.invocations.filter(({ kind }) => kind === 'new').map((it) => [it.start, it.callee])),
);

const sitesByOffset = memoiseWeakly(
  ({ classes }: Module) =>
    new Map(classes.flatMap((owner) => owner.facts.sites.map((site) => [site.start, { owner, site }] as const))),
);

/** The one class that the `new` at this offset can build. */
export function classBuiltAt(graph: Graph, file: string, start: number): KnownClass | undefined {
  const module = moduleAt(graph, file);
  const callee = calleesByOffset(module).get(start);
  const only = callee === undefined ? undefined : sole(graph.resolver.resolve(module, callee));
  return isKnownClass(only) ? only : undefined;
}

/** The class of the `new` at this offset, if it is a service by itself or by the way a class would use it. */
export function serviceAt(
  graph: Graph,
  file: string,
  start: number,
  name = '',
  isInFactory = false,
): KnownClass | undefined {
  const known = classBuiltAt(graph, file, start);
  const judge = judgeOf(graph);
  if (!known || judge.isService(known)) return known;
  const found = sitesByOffset(moduleAt(graph, file)).get(start);
  if (!found) return undefined;
  const { owner, site } = found;
  // The judge keeps any `new` that is a default already, so it is asked about `this.name = new X()` instead.
  const { keep } = judge.judge(owner, { ...site, use: { kind: 'field', name } });
  // Whoever made a factory of it meant it to be injected, whatever little is known of the class.
  return keep === undefined || (isInFactory && keep === 'value') ? known : undefined;
}
