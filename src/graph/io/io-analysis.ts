import type { IoKind } from '../../ecosystem/io';
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { nameOf, valueAt, type Value, type ValueId } from '../../facts/values';
import { components, obtain } from '../../project/helpers/collections';
import type { Graph } from '../graph';
import { lineageOf } from '../hierarchy';
import { locatorsOf } from '../locators/locators';
import type { ClassNode, External, FunctionReferent, Module, Referent } from '../types';
import { ioOf } from './known-io';
import { nameOfOrigin, Origins, type Origin } from './origins';
import { memoise } from '../../project/helpers/memoise';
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
  kinds?: Set<IoKind>;
}

type Lead = Run | IoKind;

interface Call {
  origin: Origin;
  leads: Lead[];
  /** The origin is not called here, but handed to a constructor. */
  isHanded?: true;
}

const isRun = (lead: Lead): lead is Run => typeof lead !== 'string';

/** Follows calls through the project to the packages and built-ins that do I/O. */
export class IoAnalysis {
  private readonly origins: Origins;
  private readonly runs = new Map<FunctionReferent, [Run, Run]>();

  constructor(
    private readonly graph: Graph,
    /** Code that is taken to do nothing. */
    private readonly isIgnored: (code: FunctionReferent) => boolean = () => false,
  ) {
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
        const kinds = origin.isDefault ? new Set<IoKind>() : this.kindsOf(beyond);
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

  /** Whether calling the function leads to I/O. A method is taken to run with its object's real collaborators. */
  doesIo({ module, index }: FunctionReferent): boolean {
    return this.kindsOf([this.run(module, index, true)]).size > 0;
  }

  private moduleAt({ how, at }: Origin): string | undefined {
    const [only, other] = how === 'shared' ? this.graph.resolver.resolve(at.module, at.id) : [];
    if (other || only?.kind !== 'external' || only.origin === 'global') return undefined;
    return only.path.some((part) => part === 'new' || part === '()') ? undefined : only.source;
  }

  private callsIn(module: Module, index: number, from: number, withGiven: boolean): Call[] {
    return stepsOf({ module }, index, [from, Infinity]).flatMap((step) => {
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
    const { module, index } = run.code;
    if (this.isIgnored(run.code)) return [];
    return (run.leads ??= [
      ...this.callsIn(module, index, 0, run.withGiven).flatMap(({ leads }) => leads),
      ...callbacksIn(module, index).map((inner) => this.run(module, inner, run.withGiven)),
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
