import type { IoKind } from '../../ecosystem/io';
import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { nameOf, valueAt, type Value, type ValueId } from '../../facts/values';
import { components, obtain } from '../../project/helpers/collections';
import type { Graph } from '../graph';
import { lineageOf } from '../hierarchy';
import { locatorsOf } from '../locators/locators';
import type { ClassNode, External, FunctionReferent, Module, Referent } from '../types';
import { ioOf } from './known-io';
import { nameOfOrigin, Origins, type Origin } from './origins';
import { hasStaticState } from '../module-scope/static-state';
import { isNamedAsLogger } from '../module-scope/shared-values';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import { argumentsTo, callbacksIn, ownCodeOf, stepsOf } from '../functions';

/** One use, in a class's own code, of something that leads to I/O. */
export interface IoUse {
  origin: Origin;
  /** Of the origin, as a reader of the class would look for it. */
  name: string;
  kinds: ReadonlySet<IoKind>;
  /** The class itself calls the package or the platform. */
  isDirect: boolean;
  /** Set where that is a module, or one of its exports, as `fs` and `readFile` are. */
  module: string | undefined;
}

/**
 * A function as one caller runs it. A shared instance was built with real collaborators, so for its methods the calls on
 * what it was given count too. For anything else, the code that passes a collaborator answers for it.
 */
interface Run {
  code: FunctionReferent;
  withGiven: boolean;
  leads?: Lead[];
}

type Lead = Run | IoKind;

interface Call {
  origin: Origin;
  leads: Lead[];
  /** The origin is not called here, but handed to a constructor. */
  isHanded?: true;
}

const isRun = (lead: Lead): lead is Run => typeof lead !== 'string';

/** The I/O that each run leads to, if some code is taken to do nothing. */
interface Solution {
  isIgnored(code: FunctionReferent): boolean;
  kinds: Map<Run, ReadonlySet<IoKind>>;
}

const NO_IO: ReadonlySet<IoKind> = new Set();

/** Follows calls through the project to the packages and built-ins that do I/O. */
class IoAnalysis {
  private readonly origins: Origins;
  private readonly runs = new Map<FunctionReferent, [Run, Run]>();
  private readonly callsAt = memoise<Module, Map<number, readonly Call[]>>(() => new Map());
  private readonly withLoggers: Solution = { isIgnored: () => false, kinds: new Map() };
  private readonly withoutLoggers: Solution = {
    isIgnored: (code) => isNamedAsLogger(code.method?.owner.name ?? ''),
    kinds: new Map(),
  };

  constructor(private readonly graph: Graph) {
    this.origins = new Origins(graph.resolver);
  }

  /** The uses in the class's own code that lead to I/O, whatever a caller passes. */
  usesIn(node: ClassNode): IoUse[] {
    const { module } = node;
    const own = new Set(ownCodeOf(node));
    const isOwn = ({ code }: Run): boolean => code.module === module && own.has(code.index);
    const mentioned = new Set([...node.facts.constructionNames, ...node.facts.sites.flatMap((it) => it.freeNames)]);
    return [...own].flatMap((index) => {
      const constructor = node.facts.ownConstructor;
      const firstStep = index === constructor?.function ? constructor.firstBodyStep : 0;
      return this.callsIn(module, index, firstStep, false).flatMap(({ origin, leads, isHanded }): IoUse | [] => {
        // Arguments are recorded for the whole file, so another class may be the one that hands this over.
        if (isHanded && !mentioned.has(origin.name)) return [];
        // Its own methods, and those of its bases, are each looked at in their turn.
        const beyond = leads.filter((lead) => !isRun(lead) || (origin.how !== 'self' && !isOwn(lead)));
        const kinds = origin.isDefault ? NO_IO : this.kindsOf(beyond, this.withLoggers);
        return kinds.size > 0
          ? {
              origin,
              name: nameOfOrigin(this.graph.resolver, node, origin),
              kinds,
              isDirect: !beyond.some(isRun),
              module: this.moduleAt(origin),
            }
          : [];
      });
    });
  }

  /**
   * Whether calling the function leads to I/O. A method is taken to run with its object's real collaborators. Loggers
   * are not followed, as writing a line to the log makes no service of a helper. Nor does what a static method
   * calls on its arguments, as a mapper does on the rows that it is given.
   */
  doesIo({ module, index, method }: FunctionReferent): boolean {
    const withGiven = !method?.facts.static || hasStaticState(this.graph.resolver, method.owner);
    return this.kindsOf([this.run(module, index, withGiven)], this.withoutLoggers).size > 0;
  }

  private moduleAt({ how, at }: Origin): string | undefined {
    const [only, other] = how === 'shared' ? this.graph.resolver.resolve(at.module, at.id) : [];
    if (other || only?.kind !== 'external' || only.origin === 'global') return undefined;
    return only.path.some((part) => part === 'new' || part === '()') ? undefined : only.source;
  }

  private callsIn(module: Module, index: number, from: number, withGiven: boolean): Call[] {
    const known = this.callsAt(module);
    const calls: Call[] = [];
    for (const step of stepsOf({ module }, index, [from, Infinity])) {
      const kind = kindOfStep(step);
      if (kind !== StepKind.call && kind !== StepKind.construct && kind !== StepKind.super) continue;
      // A step is a number, which all calls of one callee in a file share.
      calls.push(...obtain(known, withGiven ? step : -step, () => this.callsOfStep(module, step, withGiven)));
    }
    return calls;
  }

  private callsOfStep(module: Module, step: Step, withGiven: boolean): Call[] {
    const [kind, callee] = [kindOfStep(step), valueOfStep(step)];
    if (kind === StepKind.super) return this.handedTo(module, callee);
    const builds = kind === StepKind.construct;
    const origins = this.origins.of(module, callee).filter(({ how }) => withGiven || how !== 'given');
    const calls = origins.map((origin) => ({
      origin: builds && origin.how === 'shared' ? { ...origin, how: 'new' as const } : origin,
      leads: this.leadsOfCall(module, callee, origin, withGiven),
    }));
    return builds ? [...calls, ...this.handedTo(module, callee)] : calls;
  }

  /** What a constructor is handed, as in `super(UserModel)`, it may use in any way. */
  private handedTo(module: Module, callee: ValueId): Call[] {
    return argumentsTo(module, callee).flatMap((id) =>
      this.origins.of(module, id).flatMap((origin) => {
        // The settings in `const input: QueryInput = { table: config.table }` are not what its type is named after.
        const isPartOfLiteral = origin.chain.some(({ kind }) => kind === 'object');
        if (origin.how === 'given' || origin.how === 'self' || isPartOfLiteral) return [];
        const referents = this.graph.resolver.resolve(module, id).filter((it) => this.mayComeFrom(origin, it));
        return {
          origin,
          isHanded: true as const,
          leads: referents.flatMap((referent) => this.leadsOfWhole(referent, origin.how === 'shared')),
        };
      }),
    );
  }

  private leadsOfWhole(referent: Referent, withGiven: boolean): Lead[] {
    if (referent.kind === 'external') return [ioOf(referent) ?? []].flat();
    if (referent.kind === 'class') return this.inheritedIo(referent);
    if (referent.kind !== 'instance') return [];
    return lineageOf(referent.of).flatMap(({ module, facts }) =>
      facts.methods.flatMap((it) =>
        it.static || it.function === undefined ? [] : this.run(module, it.function, withGiven),
      ),
    );
  }

  private leadsOfCall(module: Module, callee: ValueId, origin: Origin, withGiven: boolean): Lead[] {
    const referents = [...this.calledReferents(module, callee, origin)].filter((it) => this.mayComeFrom(origin, it));
    const leads = referents.flatMap((referent): Lead[] => {
      if (referent.kind === 'external') return this.leadsOfExternal(referent, origin);
      if (referent.kind === 'class') return this.construction(referent);
      if (referent.kind !== 'function') return [];
      const isOnShared = origin.how === 'shared' && referent.method !== undefined && !referent.method.facts.static;
      return [this.run(referent.module, referent.index, isOnShared || (withGiven && origin.how !== 'new'))];
    });
    const isUntraced = referents.length > 0 && referents.every(({ kind }) => kind === 'unknown');
    return isUntraced ? this.leadsOfModel(module, callee) : leads;
  }

  /** A variable that holds `JSON.parse(text)` or a response has two origins, and only one leads to the network. */
  private mayComeFrom({ at, branch = at, how, chain }: Origin, called: Referent): boolean {
    const isLookedUp = chain.some((value) => this.servicesIn(at.module).has(value));
    if (how === 'given' || isLookedUp) return true;
    const held = this.graph.resolver.resolve(branch.module, branch.id);
    return held.some((it) => {
      if (it.kind === 'external') return called.kind === 'external' && it.source === called.source;
      return it.kind !== 'primitive';
    });
  }

  private calledReferents(module: Module, callee: ValueId, origin: Origin): Iterable<Referent> {
    const { resolver, flow } = this.graph;
    const value = valueAt(module.facts.values, callee);
    if (value.kind !== 'member') return resolver.resolve(module, callee);
    const service = origin.chain.slice(1).flatMap((it) => this.servicesIn(origin.at.module).get(it) ?? []);
    const given = origin.how === 'given' ? flow.mayHold(module, value.of) : [];
    const members = [...service, ...given].flatMap((holder) => resolver.member(holder, value.name));
    return new Set([...resolver.resolve(module, callee), ...members]);
  }

  /** `const read = promisify(fs.readFile)` does what the wrapped function does. */
  private leadsOfExternal(referent: External, { at, name }: Origin): Lead[] {
    if (referent.source !== 'util' || referent.path.join() !== 'promisify,()')
      return this.leadsOfWhole(referent, false);
    const { module } = at;
    const { values } = module.facts;
    const variable = valueAt(values, at.id);
    const results = variable.kind === 'variable' ? variable.holds.map((id) => valueAt(values, id)) : [];
    const wrapped = results.flatMap((it) => (it.kind === 'result' ? argumentsTo(module, it.of) : []));
    // Arguments are recorded for each function, not for each call of it, so the name tells which was meant.
    const namesake = wrapped.find((id) => name.includes(nameOf(valueAt(values, id)) ?? name));
    const referents = (namesake === undefined ? wrapped : [namesake]).flatMap((id) =>
      this.graph.resolver.resolve(module, id),
    );
    return referents.flatMap((it) => this.leadsOfWhole(it, false));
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
    const code = this.graph.resolver.referents.function(module, index);
    const both = obtain(this.runs, code, (): [Run, Run] => [
      { code, withGiven: false },
      { code, withGiven: true },
    ]);
    return both[withGiven ? 1 : 0];
  }

  /** A function that makes a callback is taken to run it. */
  private leadsOf(run: Run): Lead[] {
    if (run.leads) return run.leads;
    const { module, index } = run.code;
    const leads = new Set<Lead>();
    for (const call of this.callsIn(module, index, 0, run.withGiven)) for (const lead of call.leads) leads.add(lead);
    for (const inner of callbacksIn(module, index)) leads.add(this.run(module, inner, run.withGiven));
    return (run.leads = [...leads]);
  }

  private kindsOf(leads: readonly Lead[], { isIgnored, kinds }: Solution): ReadonlySet<IoKind> {
    const next = (run: Run): Lead[] => (isIgnored(run.code) ? [] : this.leadsOf(run));
    const unsolved = (all: readonly Lead[]): Run[] => all.filter((it): it is Run => isRun(it) && !kinds.has(it));
    const sum = (all: readonly Lead[]): ReadonlySet<IoKind> => {
      const found = new Set<IoKind>();
      for (const lead of all) for (const kind of isRun(lead) ? (kinds.get(lead) ?? NO_IO) : [lead]) found.add(kind);
      return found.size > 0 ? found : NO_IO;
    };
    for (const cycle of components(unsolved(leads), (run) => unsolved(next(run)))) {
      const ofCycle = sum(cycle.flatMap(next));
      for (const run of cycle) kinds.set(run, ofCycle);
    }
    return sum(leads);
  }

  /** The service that each look-up of the file gives, by the value that is called or read to get it. */
  private readonly servicesIn = memoise((module: Module): ReadonlyMap<Value, Referent> => {
    const { referents } = this.graph.resolver;
    const found = new Map<Value, Referent>();
    for (const { access, target } of locatorsOf(this.graph).in(module)) {
      if (!target) continue;
      const service = target.kind === 'class' ? referents.instance(target, true) : referents.below(target, 'new');
      found.set(valueAt(module.facts.values, access.value), service);
    }
    return found;
  });
}

export const ioAnalysisOf = memoiseWeakly((graph: Graph) => new IoAnalysis(graph));
