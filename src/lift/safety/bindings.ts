// A method that is handed over without its object needs that object back once it reads a dependency from it.
import type * as t from '@babel/types';
import type { MethodFacts } from '../../facts/class-types';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { isNamed, someNode } from '../../project/syntax';
import { syntaxOfClass } from '../../source/class-syntax';
import { parsedFile } from '../../source/parsed-files';
import { pathTo } from '../../source/tree';
import type { ClassPlan } from '../types';
import { methodUsesOf } from './method-uses';

export interface MethodBinding {
  name: string;
  /** Set if the method becomes an arrow field. Otherwise the constructor binds it. */
  arrow?: t.ClassMethod | t.ClassPrivateMethod;
}

/** The method's declaration, if an arrow field would do all that it does. */
function arrowCandidate(graph: Graph, owner: ClassNode, method: MethodFacts): MethodBinding['arrow'] {
  const { module, facts } = owner;
  if (facts.form !== 'class' || module.facts.syntax !== 'class-fields') return undefined;
  // An override could not reach a field through `super`, and an automatic mock has no fields.
  if (graph.hierarchy.allDefinitions(owner, method.name).length > 1 || graph.doubles.touching(owner)) return undefined;
  const { members } = syntaxOfClass(graph, owner);
  const node = members.find((it) => it.start === method.start);
  if (node?.type !== 'ClassMethod' && node?.type !== 'ClassPrivateMethod') return undefined;
  const isOverloaded = members.some((it) => it.type === 'TSDeclareMethod' && isNamed(it.key, method.name));
  const needsFunction = node.generator || someNode(node, (it) => isNamed(it, 'arguments') || isNamed(it, 'this'));
  return isOverloaded || needsFunction || node.optional || node.typeParameters ? undefined : node;
}

const MAY_REPEAT = /Function|Method|^Class|^For|While/;

/** The only `new` of the class runs once, as its file loads. */
function hasOneInstance({ project, observations }: Graph, node: ClassNode): boolean {
  const [only, another] = node.callers;
  const isAccountedFor = node.unseenCallers.length === 0 && node.escapesIn === undefined && !node.isPublic;
  if (!only || another || !isAccountedFor || node.base !== undefined || node.subclasses.length > 0) return false;
  if (observations.classUses.buildsOf(node).length > 1) return false;
  const path = pathTo(parsedFile(project, only.module.path).program, only.invocation.start);
  return !path.some((it) => MAY_REPEAT.test(it.type));
}

/** How the method can be tied to its instance with nobody able to tell; undefined if it cannot. */
export function bindingFor(graph: Graph, owner: ClassNode, method: MethodFacts): MethodBinding | undefined {
  const { name } = method;
  const { observations, hierarchy, doubles } = graph;
  const uses = observations.usesOf(method);
  // Bound or not, it becomes one of the instance's own keys.
  if (observations.of(owner).size > 0 || uses.has('rebound') || !/^#?[\w$]+$/.test(name)) return undefined;
  // Each instance would have a function of its own, so `off('save', other.handle)` would remove nothing.
  if (uses.has('on-prototype') || (uses.has('identified') && !hasOneInstance(graph, owner))) return undefined;
  const replacing = hierarchy.allDefinitions(owner, name).filter((it) => hierarchy.isA(it.owner, owner));
  // A method or override that uses `this` may rely on the object that its callers give it, which binding would replace.
  if (!replacing.every((it) => it.method?.kind === 'method' && !it.method.usesThis && !it.method.decorated)) {
    return undefined;
  }
  // What is put on the prototype later, such as a spy, would not reach the instances that exist by then.
  if (methodUsesOf(graph).isUsedOnPrototype(owner, name) || doubles.touching(owner)?.member) return undefined;

  const classes = owner.module.classes.map((it) => it.facts);
  const hasArrows = classes.some(({ methods }) => methods.some((it) => it.kind === 'arrow'));
  const prefersArrow = hasArrows && !classes.some((it) => it.boundMethods.length > 0);
  // A `#method` cannot be assigned to, and binding changes a function's `name`.
  const needsArrow = name.startsWith('#') || uses.has('named');
  const arrow = prefersArrow || needsArrow ? arrowCandidate(graph, owner, method) : undefined;
  return needsArrow && !arrow ? undefined : { name, arrow };
}

/** For the methods that the plan makes depend on `this`. */
export function bindingsIn(graph: Graph, { node, dependencies }: ClassPlan): MethodBinding[] {
  const sites = dependencies.flatMap((it) => it.sites).filter(({ facts }) => facts.place === 'method');
  const changed = new Set(sites.map(({ facts }) => facts.member));
  return node.facts.methods.flatMap((method, index) => {
    const isDetached = changed.has(index) && methodUsesOf(graph).detachedIn(node, method) !== undefined;
    return (isDetached && bindingFor(graph, node, method)) || [];
  });
}
