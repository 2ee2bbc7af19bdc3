import { valueAt } from '../../facts/values';
import { mayBeSwapped } from '../../graph/effects/swapped-members';
import type { Graph } from '../../graph/graph';
import { baseClassOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';
import { cyclesAmong, reachable } from '../../project/helpers/collections';
import { memoise, memoiseWeakly, once } from '../../project/helpers/memoise';
import type { SitePlan } from '../types';
import { statelessParts } from './stateless';

function isOnlyCalled({ facts: { use } }: SitePlan): boolean {
  return use.kind === 'called' || (use.kind === 'local' && !use.passed && !use.returned && !use.inspected);
}

/** Where the file first runs any of the project's code. A decorator of its own may build the class at once. */
function firstRunOf({ facts, classes }: Module): number {
  const decorated = classes.find((node) => node.unseenCallers.some((it) => it.kind === 'decorator' && it.isFollowed));
  return Math.min(facts.firstRunAt, decorated?.facts.start ?? Infinity);
}

/** Whether these top-level names have their values before the file first runs any of the project's code. */
function areReady(module: Module, names: readonly string[]): boolean {
  const { facts } = module;
  const firstRun = firstRunOf(module);
  return facts.topLevelNames.every(([name, id]) => {
    const value = valueAt(facts.values, id);
    return value.kind !== 'variable' || !names.includes(name) || (!value.reassigned && value.readyAt <= firstRun);
  });
}

/** Decides when one instance, made with its owner, can stand for those that a method makes on each call. */
class EarlyInstances {
  private readonly parts = memoise((target: ClassNode) => statelessParts(this.graph, target));

  constructor(private readonly graph: Graph) {}

  allows(site: SitePlan): boolean {
    const { owner, target, facts } = site;
    if (target?.kind !== 'class' || !isOnlyCalled(site) || facts.typeArguments?.local) return false;
    if (facts.arguments.some((it) => it.kind !== 'primitive') || target.facts.typeParameters) return false;
    // A computed key, as in `Object.assign(this, options)`, could be the field's name.
    if (this.graph.hierarchy.allDefinitions(owner, null).length > 0) return false;
    const parts = this.parts(target);
    if (!parts || this.graph.effects.ofConstruction(target) !== 0) return false;
    const isCyclic = owner === target || this.cycles().get(owner)?.includes(target);
    if (owner.facts.local || this.graph.importCycles.has(owner.module) || isCyclic) return false;
    const { module } = owner;
    if (mayBeSwapped(this.graph.resolver, module, facts.callee)) return false;
    const isReady = ({ module: home, facts: part }: ClassNode): boolean =>
      home !== module
        ? this.loadsFirst(module, home)
        : Math.max(part.end, ...part.methods.map((it) => it.start)) <= firstRunOf(module) &&
          areReady(module, part.constructionNames);
    // A test may say what a mocked class gives after it has built the owner, or count its instances.
    const { doubles } = this.graph;
    if (doubles.mayReplace(module, facts.callee) || [...parts].some((part) => doubles.touching(part))) return false;
    return areReady(module, facts.freeNames) && [...parts].every(isReady);
  }

  /** A class that is found through a global or a shared object may come from a file that has not run yet. */
  private loadsFirst(importer: Module, wanted: Module): boolean {
    const { index } = this.graph.resolver;
    return reachable([importer], (module) => index.loadedWith(module)).has(wanted);
  }

  /** For each class that builds itself through others, all the classes on the way. */
  private readonly cycles = once(() => {
    const builds = (node: ClassNode): ClassNode[] =>
      [
        baseClassOf(node),
        ...node.facts.sites.flatMap((site) => this.graph.resolver.resolve(node.module, site.callee)),
      ].filter((it) => it?.kind === 'class');
    return cyclesAmong(this.graph.classes, builds);
  });
}

export const earlyInstancesOf = memoiseWeakly((graph: Graph) => new EarlyInstances(graph));
