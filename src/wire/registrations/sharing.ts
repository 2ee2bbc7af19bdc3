import { valueAt } from '../../facts/values';
import { groupBy } from '../../project/helpers/collections';
import { Effect } from '../../graph/effects/effect';
import type { Graph } from '../../graph/graph';
import type { ClassNode, KnownClass, Located } from '../../graph/types';
import { statelessParts } from '../../lift/safety/stateless';
import { codeFingerprint, mapParts, partsOf, serviceIdsIn, type Code } from '../code/code';
import { recipeCode, type Recipe } from '../model';
import { memberWritesIn } from '../../graph/functions';
import { once } from '../../project/helpers/memoise';

/** The services that code gets through a function. Whoever calls that expects a new one each time. */
export function madeOnDemand(code: Code): string[] {
  const items: Code[] = [[]];
  for (const part of code) {
    if (typeof part === 'string' && /^,\s*$/.test(part)) items.push([]);
    else items.at(-1)?.push(part);
  }
  return items.flatMap((item) => {
    const lists = item.flatMap((part) => (typeof part === 'object' && part.kind === 'list' ? [part] : []));
    const own = item.filter((part) => !lists.some((list) => list === part));
    if (/=>|function/.test(codeFingerprint(own))) return serviceIdsIn(item);
    return lists.flatMap(({ items: inner }) => inner.flatMap(madeOnDemand));
  });
}

/** Decides whether one instance can serve everyone, assuming that those of its dependencies can. */
export class SharingJudge {
  constructor(private readonly graph: Graph) {}

  isSafe(target: KnownClass, recipe: Recipe & { isFactory: boolean }): boolean {
    if (recipe.isFactory || target.kind !== 'class' || !takesOnlyConstants(recipe)) return false;
    const parts = statelessParts(this.graph, target);
    const acts = (this.graph.effects.ofConstruction(target) & Effect.anything) !== Effect.none;
    // A spy on a shared instance would outlive its test.
    if (this.graph.doubles.untracedSpy) return false;
    const mayChange = (part: ClassNode): boolean =>
      !!this.graph.doubles.touching(part) || this.isChangedFromOutside(part);
    return parts !== undefined && !acts && ![...parts].some(mayChange);
  }

  /** Where `x` cannot be traced, `x.count = 1` counts if instances have a member of that name. */
  private isChangedFromOutside(node: ClassNode): boolean {
    const { flow, resolver, hierarchy, observations } = this.graph;
    const members = new Set<string | null>([
      ...node.facts.stores.map(([name]) => name),
      ...node.facts.methods.map(({ name }) => name),
    ]);
    const isMember = (name: string | null): boolean => members.has(name) || observations.namedMembers.has(node, name);
    const isUnknown = ({ module, id }: Located): boolean =>
      resolver.resolve(module, id).some(({ kind }) => kind === 'unknown');
    const isInstance = ({ module, id }: Located): boolean =>
      [...flow.mayHold(module, id)].some((it) => it.kind === 'instance' && hierarchy.isRelated(it.of, node));
    return [...this.writes()].some(([name, objects]) =>
      objects.some((it) => isInstance(it) || (isMember(name) && isUnknown(it))),
    );
  }

  /** By member name, the objects other than `this` that are written to. */
  private readonly writes = once(() => {
    const all = [...this.graph.modules.values()].flatMap(memberWritesIn);
    const onOthers = all.filter(({ module, id }) => valueAt(module.facts.values, id).kind !== 'this');
    return groupBy(onOthers, ({ name }) => name);
  });
}

/** An object, a list or a `/g` pattern among the arguments is state too, and a variable may have another value next time. */
function takesOnlyConstants(recipe: Recipe): boolean {
  const code = recipeCode(recipe);
  const punctuation = mapParts(code, ({ kind }) =>
    /^(string|verbatim|parameter|import)$/.test(kind) ? [] : undefined,
  );
  return (
    partsOf(code, 'global').length === 0 &&
    !partsOf(code, 'verbatim').some(({ text }) => /^\/.*\/\w*[gy]\w*$/.test(text)) &&
    partsOf(code, 'import').length <= 1 &&
    !/[[{]/.test(codeFingerprint(punctuation))
  );
}
