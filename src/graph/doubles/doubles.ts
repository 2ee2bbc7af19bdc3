import { valueAt, valuesHeldBy, type ValueId } from '../../facts/values';
import type { Project } from '../../project/types';
import { append, reachable } from '../../project/helpers/collections';
import { lineageOf } from '../hierarchy';
import type { Flow } from '../instances/flow';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module, Referent } from '../types';
import { keysOf, packageKey } from './calls';
import { TestRuns } from './test-runs';
import type { Double } from './types';

/** The one answer to: can a test replace, spy on or reload this module or export? */
export class Doubles {
  readonly runs: TestRuns;
  /** A spy on any member of an object that cannot be traced, as in `sinon.stub(service)`. */
  untracedSpy: Double | undefined;
  private readonly loadedAfresh = new Map<string, Double>();
  private readonly loadedByName = new Set<string>();
  /** By file or `:package`. */
  private readonly replacedModules = new Map<string, Double>();
  /** Files whose every import may be replaced. */
  private readonly underUnknownMocks: Map<string, Double>;
  /** What replaced modules export, wherever it is declared. */
  private readonly replacedExports = new Map<Referent, Double>();
  private readonly replacedMembers = new Map<Referent | 'global', Double[]>();
  /** By name, the members that are replaced on objects which cannot be traced. */
  private readonly untracedMembers = new Map<string | null, Double>();
  /** What the replaced members hold in the program. */
  private readonly swappedReferents = new Map<Referent, Double>();
  private readonly spiedClasses = new Map<ClassNode, Double>();

  constructor(
    project: Project,
    private readonly resolver: ValueResolver,
    private readonly flow: Flow,
  ) {
    this.runs = new TestRuns(project, resolver);
    for (const double of this.runs.all) {
      if (double.kind === 'member') this.addMember(double);
      else if (double.kind === 'load' || double.kind === 'load-actual') this.addLoad(double);
      else if (double.targets !== 'any') for (const key of double.targets) this.addModule(key, double);
    }
    this.underUnknownMocks = this.runs.loadedUnder(
      this.runs.all.filter(({ kind, targets }) => targets === 'any' && kind !== 'load-actual'),
    );
  }

  /**
   * A double under which this expression may denote something else than it does in the program. One that can swap it
   * after the file has loaded, a `member` or a `load`, comes before one that replaces its module.
   */
  mayReplace(module: Module, id: ValueId): Double | undefined {
    const chain = this.chainOf(module, id);
    const first = (find: (id: ValueId) => Double | undefined): Double | undefined => chain.map(find).find(Boolean);
    return (
      first((it) => this.swapping(module, it)) ??
      this.loadedAfresh.get(module.path) ??
      first((it) => this.mocking(module, it)) ??
      this.underUnknownMocks.get(module.path)
    );
  }

  /** A double that replaces the class, or a member of it, of its prototype or of an instance. */
  touching(node: ClassNode): Double | undefined {
    const { facts, module } = node;
    const members = [...facts.stores.map(([name]) => name), ...facts.methods.map(({ name }) => name)];
    return (
      this.spiedClasses.get(node) ??
      this.swappedReferents.get(node) ??
      this.replacedExports.get(node) ??
      this.loadedAfresh.get(module.path) ??
      this.underUnknownMocks.get(module.path) ??
      members.map((name) => (name === null ? undefined : this.untracedMembers.get(name))).find(Boolean)
    );
  }

  /** Whether a test gets at the file's exports through a tool, so that its calls of them cannot be seen. */
  isLoadedByName(path: string): boolean {
    return this.loadedByName.has(path);
  }

  /** What a `member` double stands in for. */
  replacedBy({ member }: Double): Referent[] {
    if (!member || member.holder === 'global') return [];
    const holders = [...this.flow.mayHold(member.holder.module, member.holder.id)];
    return holders.flatMap((it) => (this.resolver.isGlobalObject(it) ? [] : this.resolver.member(it, member.name)));
  }

  /** What a mock of the file stands in for, wherever that is declared. */
  exportsOf(path: string): Referent[] {
    const module = this.resolver.index.modules.get(path);
    const wholes = module ? this.resolver.imported(module, undefined) : [];
    return wholes.flatMap((whole) => [whole, ...this.resolver.member(whole, null)]);
  }

  private addLoad(double: Double): void {
    for (const path of this.runs.filesOf(double)) {
      this.loadedByName.add(path);
      if (double.kind === 'load') this.loadedAfresh.set(path, double);
    }
  }

  private addModule(key: string, double: Double): void {
    if (this.replacedModules.has(key)) return;
    this.replacedModules.set(key, double);
    for (const referent of this.exportsOf(key))
      if (referent.kind === 'class' || referent.kind === 'function') this.replacedExports.set(referent, double);
  }

  private addMember(double: Double): void {
    if (!double.member) return;
    const { holder, name } = double.member;
    if (holder === 'global') return append(this.replacedMembers, holder, double);
    for (const referent of this.flow.mayHold(holder.module, holder.id)) {
      // What foreign code returns may be any of the project's objects, as in `moduleRef.get(Clock)`.
      const isResult = referent.kind === 'external' && referent.path.includes('()');
      const isUntraced = referent.kind === 'unknown' || isResult;
      if (isUntraced) this.untracedMembers.set(name, double);
      if (isUntraced && name === null && double.isSpy) this.untracedSpy = double;
      if (referent.kind !== 'unknown')
        append(
          this.replacedMembers,
          this.resolver.isGlobalObject(referent) ? 'global' : this.holderFor(referent),
          double,
        );
      const node = referent.kind === 'instance' || referent.kind === 'prototype' ? referent.of : referent;
      if (node.kind === 'class') for (const it of lineageOf(node)) this.spiedClasses.set(it, double);
    }
    for (const referent of this.replacedBy(double))
      if (referent.kind !== 'unknown') this.swappedReferents.set(referent, double);
  }

  /** A member of any instance may be the one that was replaced on another, or on the prototype. */
  private holderFor(referent: Referent): Referent {
    return referent.kind === 'instance' ? this.resolver.referents.prototype(referent.of) : referent;
  }

  /** The expression and what it is read through: `db.Pool`, `db`, and the `require` that `db` holds. */
  private chainOf({ facts }: Module, id: ValueId): ValueId[] {
    const chain = reachable([id], (link) => {
      const value = valueAt(facts.values, link);
      return value.kind === 'member' ? [value.of] : valuesHeldBy(value);
    });
    return [...chain];
  }

  private swapping(module: Module, id: ValueId): Double | undefined {
    const value = valueAt(module.facts.values, id);
    if (value.kind === 'global') return this.memberOf('global', value.name);
    if (value.kind === 'member') {
      const holders = this.resolver.resolve(module, value.of);
      const keys = holders.map((it) => (this.resolver.isGlobalObject(it) ? 'global' : this.holderFor(it)));
      return keys.map((it) => this.memberOf(it, value.name)).find(Boolean);
    }
    // An import is live, and may come through any number of barrels, so it is matched by what it leads to.
    const referents = value.kind === 'import' ? this.resolver.resolve(module, id) : [];
    return referents.map((it) => this.swappedReferents.get(it)).find(Boolean);
  }

  private memberOf(holder: Referent | 'global', name: string | null): Double | undefined {
    return this.replacedMembers.get(holder)?.find(({ member }) => name === null || (member?.name ?? name) === name);
  }

  private mocking(module: Module, id: ValueId): Double | undefined {
    const value = valueAt(module.facts.values, id);
    if (value.kind !== 'import' && value.kind !== 'require' && value.kind !== 'member') return undefined;
    const resolution = value.kind === 'member' ? undefined : module.resolutions[value.source];
    const referents = this.resolver.resolve(module, id);
    const packages = referents.flatMap((it) =>
      it.kind === 'external' && it.origin !== 'global' ? packageKey(it.source) : [],
    );
    const modules = [...(resolution ? keysOf(resolution) : []), ...packages].map((it) => this.replacedModules.get(it));
    return [...modules, ...referents.map((it) => this.replacedExports.get(it))].find(Boolean);
  }
}
