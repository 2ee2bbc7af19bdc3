import type { IoKind } from '../../ecosystem/io';
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { nameOf, valueAt, type Value, type ValueId } from '../../facts/values';
import { append, components, obtain } from '../collections';
import { functionsOf } from '../dependencies';
import type { Graph } from '../graph';
import { lineageOf } from '../hierarchy';
import { locatorsOf } from '../locators/locators';
import type { ClassNode, FunctionThing, Module, Thing } from '../types';
import { ioOf } from './known-io';
import { Origins, type Origin } from './origins';

/** One use, in a class's own code, of something that leads to I/O. */
export interface IoUse {
  origin: Origin;
  kinds: ReadonlySet<IoKind>;
  /** The class itself calls the package or the platform. */
  isDirect: boolean;
}

/**
 * A function as one caller runs it. A shared instance was built with real collaborators, so for its methods the calls on
 * what it was given count too. For anything else, the code that passes a collaborator answers for it.
 */
interface Run {
  code: FunctionThing;
  withGiven: boolean;
  leads?: Lead[];
  kinds?: Set<IoKind>;
}

type Lead = Run | IoKind;

const isRun = (lead: Lead): lead is Run => typeof lead !== 'string';

/** Follows calls through the project to the packages and built-ins that do I/O. */
export class IoAnalysis {
  private readonly origins: Origins;
  private readonly runs = new Map<FunctionThing, [Run, Run]>();
  private readonly nested = new Map<Module, Map<number | undefined, number[]>>();
  private readonly passed = new Map<Module, Map<ValueId, ValueId[]>>();
  private readonly located = new Map<Module, Map<Value, Thing>>();

  constructor(private readonly graph: Graph) {
    this.origins = new Origins(graph.resolver);
  }

  /** The uses in the class's own code that lead to I/O, whatever a caller passes. */
  usesIn(node: ClassNode): IoUse[] {
    const { module } = node;
    return functionsOf(node).flatMap((index) => {
      const constructor = node.facts.ownConstructor;
      const firstStep = index === constructor?.function ? constructor.firstBodyStep : 0;
      return this.callsIn(module, index, firstStep, false).flatMap(({ origin, leads }): IoUse | [] => {
        // Its own methods are each looked at in their turn.
        const beyond = leads.filter((lead) => !isRun(lead) || !this.isOwnMethod(node, lead, origin));
        const kinds = origin.isDefault ? new Set<IoKind>() : this.kindsOf(beyond);
        return kinds.size > 0 ? { origin, kinds, isDirect: !beyond.some(isRun) } : [];
      });
    });
  }

  private isOwnMethod(node: ClassNode, { code }: Run, { how }: Origin): boolean {
    return how === 'self' || (how === 'shared' && code.method?.owner === node);
  }

  private callsIn(module: Module, index: number, from: number, withGiven: boolean): { origin: Origin; leads: Lead[] }[] {
    return (module.facts.functions[index]?.steps ?? []).slice(from).flatMap((step) => {
      const [kind, callee] = [kindOfStep(step), valueOfStep(step)];
      const builds = kind === StepKind.construct || kind === StepKind.super;
      if (kind !== StepKind.call && !builds) return [];
      const calls = this.origins.of(module, callee).flatMap((origin) => {
        if (kind === StepKind.super || (origin.how === 'given' && !withGiven)) return [];
        const leads = this.leadsOfCall(module, callee, origin, withGiven);
        return { origin: builds && origin.how === 'shared' ? { ...origin, how: 'new' as const } : origin, leads };
      });
      return builds ? [...calls, ...this.handedTo(module, callee)] : calls;
    });
  }

  /** What a constructor is handed, as in `super(UserModel)`, it may use in any way. */
  private handedTo(module: Module, callee: ValueId): { origin: Origin; leads: Lead[] }[] {
    return this.argumentsOf(module, callee).flatMap((id) =>
      this.origins.of(module, id).flatMap((origin) => {
        if (origin.how === 'given' || origin.how === 'self') return [];
        const things = this.graph.resolver.resolve(module, id);
        return { origin, leads: things.flatMap((thing) => this.leadsOfWhole(thing, origin.how === 'shared')) };
      }),
    );
  }

  private leadsOfWhole(thing: Thing, withGiven: boolean): Lead[] {
    if (thing.kind === 'external') return [ioOf(thing) ?? []].flat();
    if (thing.kind === 'class') return this.inheritedIo(thing);
    if (thing.kind !== 'instance') return [];
    const methods = lineageOf(thing.of).flatMap(({ module, facts }) =>
      facts.methods.flatMap((it) => (it.static || it.function === undefined ? [] : this.run(module, it.function, withGiven))),
    );
    return methods;
  }

  private leadsOfCall(module: Module, callee: ValueId, origin: Origin, withGiven: boolean): Lead[] {
    const things = [...this.calledThings(module, callee, origin)];
    const leads = things.flatMap((thing): Lead[] => {
      if (thing.kind === 'external') return this.leadsOfExternal(thing, origin);
      if (thing.kind === 'class') return this.construction(thing);
      if (thing.kind !== 'function') return [];
      const isOnShared = origin.how === 'shared' && thing.method !== undefined && !thing.method.facts.static;
      return [this.run(thing.module, thing.index, isOnShared || (withGiven && origin.how !== 'new'))];
    });
    const isUntraced = things.every(({ kind }) => kind === 'unknown');
    return isUntraced ? this.leadsOfModel(module, callee) : leads;
  }

  private calledThings(module: Module, callee: ValueId, origin: Origin): Iterable<Thing> {
    const { resolver, flow } = this.graph;
    const value = valueAt(module.facts.values, callee);
    if (value.kind !== 'member') return resolver.resolve(module, callee);
    const service = origin.chain.slice(1).flatMap((it) => this.servicesIn(origin.at.module).get(it) ?? []);
    const given = origin.how === 'given' ? flow.mayHold(module, value.of) : [];
    const members = [...service, ...given].flatMap((holder) => resolver.member(holder, value.name));
    return new Set([...resolver.resolve(module, callee), ...members]);
  }

  /** `const read = promisify(fs.readFile)` does what the wrapped function does. */
  private leadsOfExternal(thing: Extract<Thing, { kind: 'external' }>, { at, name }: Origin): Lead[] {
    if (thing.source !== 'util' || thing.path.join() !== 'promisify,()') return this.leadsOfWhole(thing, false);
    const { module } = at;
    const { values } = module.facts;
    const variable = valueAt(values, at.id);
    const results = variable.kind === 'variable' ? variable.holds.map((id) => valueAt(values, id)) : [];
    const wrapped = results.flatMap((it) => (it.kind === 'result' ? this.argumentsOf(module, it.of) : []));
    // Arguments are recorded for each function, not for each call of it, so the name tells which was meant.
    const namesake = wrapped.find((id) => name.includes(nameOf(valueAt(values, id)) ?? name));
    const things = (namesake === undefined ? wrapped : [namesake]).flatMap((id) => this.graph.resolver.resolve(module, id));
    return things.flatMap((it) => this.leadsOfWhole(it, false));
  }

  /** `Order.findAll()` runs a static method that the model inherits from a package. */
  private leadsOfModel(module: Module, callee: ValueId): Lead[] {
    const value = valueAt(module.facts.values, callee);
    const holders = value.kind === 'member' ? this.graph.resolver.resolve(module, value.of) : [];
    return holders.flatMap((it) => (it.kind === 'class' ? this.inheritedIo(it) : []));
  }

  private inheritedIo(node: ClassNode): Lead[] {
    const base = this.graph.hierarchy.foreignBaseOf(node);
    return typeof base === 'object' ? this.leadsOfWhole(base, false) : [];
  }

  private construction(node: ClassNode): Lead[] {
    return lineageOf(node).flatMap(({ module, facts }) =>
      [facts.initialiser, facts.ownConstructor?.function].flatMap((index) =>
        index === undefined ? [] : this.run(module, index, false),
      ),
    );
  }

  private run(module: Module, index: number, withGiven: boolean): Run {
    const code = this.graph.resolver.things.function(module, index);
    const both = obtain(this.runs, code, (): [Run, Run] => [
      { code, withGiven: false },
      { code, withGiven: true },
    ]);
    return both[withGiven ? 1 : 0];
  }

  /** A function that makes a callback is taken to run it. */
  private leadsOf(run: Run): Lead[] {
    const { module, index } = run.code;
    return (run.leads ??= [
      ...this.callsIn(module, index, 0, run.withGiven).flatMap(({ leads }) => leads),
      ...this.callbacksIn(module, index).map((inner) => this.run(module, inner, run.withGiven)),
    ]);
  }

  private kindsOf(leads: readonly Lead[]): Set<IoKind> {
    const unsolved = (all: readonly Lead[]): Run[] => all.filter(isRun).filter(({ kinds }) => !kinds);
    const known = (all: readonly Lead[]): IoKind[] => all.flatMap((it) => (isRun(it) ? [...(it.kinds ?? [])] : it));
    for (const cycle of components(unsolved(leads), (run) => unsolved(this.leadsOf(run)))) {
      const kinds = new Set(cycle.flatMap((run) => known(this.leadsOf(run))));
      for (const run of cycle) run.kinds = kinds;
    }
    return new Set(known(leads));
  }

  private callbacksIn(module: Module, index: number): readonly number[] {
    const byOuter = obtain(this.nested, module, () => {
      const found = new Map<number | undefined, number[]>();
      module.facts.functions.forEach(({ within }, inner) => append(found, within, inner));
      return found;
    });
    return byOuter.get(index) ?? [];
  }

  private argumentsOf(module: Module, callee: ValueId): readonly ValueId[] {
    const byCallee = obtain(this.passed, module, () => {
      const found = new Map<ValueId, ValueId[]>();
      for (const [to, , id] of module.facts.passes) append(found, to, id);
      return found;
    });
    return byCallee.get(callee) ?? [];
  }

  /** The service that each look-up of the file gives, by the value that is called or read to get it. */
  private servicesIn(module: Module): ReadonlyMap<Value, Thing> {
    const { things } = this.graph.resolver;
    return obtain(this.located, module, () => {
      const found = new Map<Value, Thing>();
      for (const { access, target } of locatorsOf(this.graph).in(module)) {
        if (!target) continue;
        const service = target.kind === 'class' ? things.instance(target, true) : things.below(target, 'new');
        found.set(valueAt(module.facts.values, access.value), service);
      }
      return found;
    });
  }
}
