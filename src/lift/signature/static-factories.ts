// Nothing outside a class can call its private constructor, so its static methods have to pass new parameters on.
import type * as t from '@babel/types';
import { NO_CELL, unpackMoves } from '../../facts/moves/types';
import { valueAt } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import type { ClassNode, Located } from '../../graph/types';
import { append } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { isNamed, someNode } from '../../project/syntax';
import { syntaxOfClass } from '../../source/class-syntax';
import { isHiddenMember, nodesIn } from '../../source/tree';
import type { ClassPlan } from '../types';

export interface StaticFactory {
  method: t.ClassMethod;
  /** Each `new` of its own class. */
  constructions: t.NewExpression[];
}

/** Every member expression of the project, by the member's name; null for a computed one. */
const membersByName = memoiseWeakly(({ modules }: Graph) => {
  const byName = new Map<string | null, Located[]>();
  for (const module of modules.values())
    for (const [id, value] of module.facts.values.entries())
      if (value.kind === 'member') append(byName, value.name, { module, id });
  return byName;
});

/** Whether it may be given more than it declares, as in `ids.map(Cart.open)`, which passes the index too. */
function mayGetSurplus(graph: Graph, node: ClassNode, name: string, declared: number): boolean {
  const mentions = [name, null].flatMap((it) => membersByName(graph).get(it) ?? []);
  return mentions.some(({ module, id }) => {
    const { values, taken, moves } = module.facts;
    const value = valueAt(values, id);
    if (value.kind !== 'member' || !graph.flow.mayHold(module, value.of).has(node)) return false;
    if (value.name === null || taken.includes(id) || values.some((it) => it.kind === 'member' && it.of === id))
      return true;
    return unpackMoves(moves).calls.some(
      ([, , key, , , leading, others]) => key === name && (leading.length > declared || others !== NO_CELL),
    );
  });
}

function constructionsIn(method: t.ClassMethod, { name }: ClassNode): t.NewExpression[] {
  const hasOwnThis = ({ type }: t.Node): boolean =>
    /^(Class|Function)(Expression|Declaration)$|^ObjectMethod$/.test(type);
  return nodesIn(method.body, (node) => !hasOwnThis(node))
    .filter((node) => node.type === 'NewExpression')
    .filter(({ callee }) => isNamed(callee, name) || callee.type === 'ThisExpression');
}

/** The public static methods that build the class and can take more parameters. */
export function staticFactoriesOf(graph: Graph, node: ClassNode): StaticFactory[] {
  if (node.facts.ownConstructor?.accessibility !== 'private') return [];
  const { module, members } = syntaxOfClass(graph, node);
  const { text } = module;
  return members.flatMap((method) => {
    if (method.type !== 'ClassMethod' || !method.static || method.kind !== 'method' || method.computed) return [];
    if (method.key.type !== 'Identifier' || isHiddenMember(method)) return [];
    const { name } = method.key;
    const constructions = constructionsIn(method, node);
    const isPlain = (it: t.NewExpression): boolean =>
      text[(it.end ?? 0) - 1] === ')' && !it.arguments.some(({ type }) => type === 'SpreadElement');
    if (constructions.length === 0 || !constructions.every(isPlain) || method.decorators?.length) return [];
    const isOverloaded = members.some((it) => it.type === 'TSDeclareMethod' && isNamed(it.key, name));
    const isVariadic =
      method.params.at(-1)?.type === 'RestElement' || someNode(method, (it) => isNamed(it, 'arguments'));
    const declared = method.params.filter((it) => !isNamed(it, 'this')).length;
    return isOverloaded || isVariadic || mayGetSurplus(graph, node, name, declared) ? [] : { method, constructions };
  });
}

/** Whether code outside the class could give it the parameters that the plan adds. */
export function isWithinReach(graph: Graph, { node, forwarded, dependencies }: ClassPlan): boolean {
  if (node.facts.ownConstructor?.accessibility !== 'private') return true;
  // A static method cannot name the type parameters of its class.
  const ofInstances = node.facts.typeParameters?.declared ?? [];
  const hasTypes = [...forwarded, ...dependencies].every(
    ({ type }) => type && !type.text.split(/[^\w$]+/).some((word) => word === 'this' || ofInstances.includes(word)),
  );
  return hasTypes && staticFactoriesOf(graph, node).length > 0;
}
