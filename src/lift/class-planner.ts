import type { Graph } from '../graph/graph';
import type { ClassNode } from '../graph/types';
import { append, type Group } from '../project/helpers/collections';
import { contains } from '../project/syntax';
import { Names } from '../source/names';
import { REASONS, type Cause, type ReasonCode } from './reasons';
import { isVariadic, mostArguments, passesAllToBase, type ArgumentCount } from './safety/arguments';
import { decoratorCause, frameworkCause } from './safety/frameworks';
import { planHoisting } from './safety/hoisting';
import { callOfBase, Storage } from './safety/storage';
import { capitaliseBuiltModels } from './signature/built-models';
import { commonDependencies, inheritFields } from './signature/common-objects';
import { Factories, hasLongArguments, isTyped } from './signature/factories';
import { planFieldMoves, replaceableField } from './signature/fields';
import { groupTypeOf, needsAnnotationInGroup } from './signature/groups';
import { forwardedParameters, repeatedParameters } from './signature/inheritance';
import { MemberNames, nameDependencies, namesInUse } from './signature/naming';
import { typeOfRenamed, writable } from './signature/placed-types';
import { PlannedSignatures } from './signature/signatures';
import { isWithinReach } from './signature/static-factories';
import type { ClassPlan, Dependency, LiftOptions, SitePlan } from './types';

/** More new parameters than this go in one object. */
const MAX_POSITIONAL = 4;

export function decide(site: SitePlan, { reason, detail }: Cause): void {
  Object.assign(site, { verdict: REASONS[reason].verdict, reason, detail });
}

/** An ES5 constructor, or one with `'use strict'` in it, cannot have defaults, and gets `if (x === undefined)` instead. */
export const hasDefaultsInBody = ({ facts }: ClassNode): boolean =>
  facts.form !== 'class' || facts.ownConstructor?.hasDirective === true;

const isWithin = ({ facts: inner }: SitePlan, { facts: outer }: SitePlan): boolean =>
  inner !== outer && contains(outer, inner);

/** In `if (env.A) use(env.A)` the test narrows the type of the second read only if both become one parameter. */
function losingNarrowing({ node, dependencies }: ClassPlan): SitePlan[] {
  if (!isTyped(node) || !node.module.settings.checksNull) return [];
  return dependencies.flatMap(({ sites, factory }) => {
    const starts = new Set(factory ? [] : sites.map(({ facts }) => facts.start));
    return sites.filter(({ facts }) => facts.narrowedWith?.some((start) => !starts.has(start)));
  });
}

/** Blocks the dependencies that have no type which can be written, where TypeScript could not infer one. */
function blockUntyped(node: ClassNode, dependencies: readonly Dependency[]): void {
  const { facts, settings } = node.module;
  if (facts.types !== 'typescript') return;
  const hasOverloads = !!node.facts.ownConstructor?.overloads.length;
  const alwaysNeedsType = hasOverloads || settings.isolatedDeclarations || hasDefaultsInBody(node);
  const untyped = dependencies.filter(
    ({ type, stored }) => !type && (alwaysNeedsType || stored?.form === 'non-enumerable'),
  );
  for (const site of untyped.flatMap((it) => it.sites)) decide(site, { reason: 'type-not-nameable' });
}

/** Blocks the sites for which fields would have to move: those in fields, or else in the methods that fields call. */
function blockFieldMovers(sites: readonly SitePlan[]): void {
  const inFields = sites.filter((it) => it.facts.place === 'field');
  for (const site of inFields) decide(site, { reason: 'field-order' });
  const inMethods = inFields.length > 0 ? [] : sites.filter((it) => it.facts.place === 'method');
  for (const site of inMethods) decide(site, { reason: 'called-during-construction' });
}

/** Plans one class at a time. Bases must come before their subclasses. */
export class ClassPlanner {
  private readonly mostArgumentsOf: (node: ClassNode) => ArgumentCount;
  private readonly signatures: PlannedSignatures;
  private readonly factories: Factories;
  private readonly storage: Storage;
  private readonly members: MemberNames;

  constructor(
    private readonly graph: Graph,
    private readonly options: LiftOptions,
  ) {
    this.mostArgumentsOf = mostArguments(graph);
    this.signatures = new PlannedSignatures(graph);
    this.factories = new Factories(graph, this.signatures);
    this.storage = new Storage(graph);
    this.members = new MemberNames(graph);
  }

  /**
   * Gives each of the class's dependency sites its verdict, whether or not `scope` lets the class change. With
   * `forwarding` it changes only to pass on what its base has gained.
   */
  plan(node: ClassNode, sites: readonly SitePlan[], scope: 'all' | 'forwarding' | 'nothing'): ClassPlan | undefined {
    const inherits = scope !== 'nothing' && !passesAllToBase(node) && this.signatures.ofBase(node).added.length > 0;
    const obstacle = sites.length > 0 || inherits ? this.obstacleTo(node) : undefined;
    let plan: ClassPlan | undefined;
    if (obstacle) for (const site of sites) decide(site, obstacle);
    else {
      if (sites.length > 0) plan = this.planWithoutBlocked(node, sites);
      if (scope !== 'all') plan = undefined;
      if (inherits) plan ??= this.planWithoutBlocked(node, []);
    }
    for (const { stored } of plan?.dependencies ?? []) if (stored) this.members.add(node, stored.name);
    this.signatures.record(node, plan);
    return plan;
  }

  /** Why no parameter can be added to the class. */
  private obstacleTo(node: ClassNode): Cause | undefined {
    const isManaged = this.options.framework?.(node) === true;
    const framework = isManaged ? undefined : (frameworkCause(this.graph, node) ?? decoratorCause(node));
    if (framework) return framework;
    const own = node.facts.ownConstructor;
    if (own?.usesEval) return { reason: 'irregular-constructor' };
    if (own && isVariadic(own) && !passesAllToBase(node)) return { reason: 'variadic-constructor' };
    const most = this.mostArgumentsOf(node);
    const base = this.signatures.ofBase(node);
    const declared = passesAllToBase(node)
      ? repeatedParameters(this.graph, node, base, most, new Names())
      : own?.parameters;
    if (most.count === Infinity && !isManaged) return most.cause;
    if (!declared) return { reason: 'unknown-base-arguments', detail: node.facts.baseText };
    return most.count > declared.length && most.count !== Infinity ? most.cause : undefined;
  }

  private obstacleAt(site: SitePlan): Cause | undefined {
    const { owner, facts } = site;
    const own = owner.facts.ownConstructor;
    if (facts.place === 'static') return { reason: 'static-context' };
    if (facts.silenced) return { reason: 'silenced-error' };
    if (site.obstacle) return site.obstacle;
    const moving = site.kind.default.namesUsed(site);
    const hiding =
      hasDefaultsInBody(owner) || own?.parameters.some((it) => !it.name)
        ? own?.declaredNames
        : own?.parameters.map((it) => it.name);
    const isHidden = facts.place !== 'constructor' && moving.some((name) => hiding?.includes(name));
    if ((facts.calleeScope !== 'outside' && !facts.lazyLoad) || isHidden) return { reason: 'late-binding' };
    if (facts.place === 'constructor') return undefined;
    const needsSuper = own && owner.facts.form === 'class' && owner.facts.base !== undefined;
    if (needsSuper && !callOfBase(this.graph, owner)?.statement) return { reason: 'irregular-constructor' };
    return facts.place === 'method' ? this.storage.obstacleTo(site) : undefined;
  }

  /** A site that turns out to be blocked stays in place, which may change what the others can do. */
  private planWithoutBlocked(node: ClassNode, sites: readonly SitePlan[]): ClassPlan | undefined {
    let open = sites.filter((site) => {
      const obstacle = this.obstacleAt(site);
      if (obstacle) decide(site, obstacle);
      return !obstacle;
    });
    for (;;) {
      if (open.length === 0 && sites.length > 0) return undefined;
      const plan = this.draftPlan(node, this.dependenciesOf(node, open));
      for (const site of losingNarrowing(plan)) decide(site, { reason: 'narrowed-lookup' });
      // A site among the arguments of such a site would have to move the same field.
      const stuck = open.filter((site) => site.reason === 'field-order');
      for (const site of open)
        if (stuck.some((outer) => isWithin(site, outer))) decide(site, { reason: 'field-order' });
      const rest = open.filter((site) => site.verdict !== 'blocked');
      if (rest.length === open.length) return plan.dependencies.length + plan.forwarded.length > 0 ? plan : undefined;
      open = rest;
    }
  }

  /** When each site's value may be read, with those that become defaults in the order they run. */
  private timingsOf(owner: ClassNode, sites: readonly SitePlan[]): Map<SitePlan, ReasonCode> {
    const inPlace = ({ facts }: SitePlan): ReasonCode => (facts.place === 'method' ? 'per-call' : 'order-matters');
    const timingOf = (site: SitePlan): ReasonCode | undefined =>
      this.options.formOf?.(site) === 'factory' ? inPlace(site) : site.kind.timingOf?.(this.graph, site);
    const fixed = new Map(sites.map((site) => [site, timingOf(site)]));
    const movable = sites.filter((site) => site.facts.place !== 'method' && !fixed.get(site));
    const reasons = planHoisting(this.graph, owner, movable, {
      eager: this.options.eager === true,
      usesAliases: !this.options.framework?.(owner),
      isBulky: (site) => this.isBulky(site, sites),
    });
    const hoisted = movable.filter((site) => reasons.get(site) === 'once-per-instance');
    for (const site of sites) {
      if (reasons.has(site)) continue;
      const movesAlong = hoisted.some((outer) => isWithin(site, outer));
      reasons.set(site, movesAlong ? 'with-outer' : (fixed.get(site) ?? inPlace(site)));
    }
    return reasons;
  }

  /** A long literal reads better where it stands, unless each thing in it would then need a parameter of its own. */
  private isBulky(site: SitePlan, sites: readonly SitePlan[]): boolean {
    const { text } = this.graph.project.read(site.owner.module.path);
    if (site.kind.default.movesWhole || !hasLongArguments(site, text) || this.options.framework?.(site.owner))
      return false;
    return !sites.some((it) => isWithin(it, site)) && this.factories.signatureOf([site], text) !== undefined;
  }

  private dependenciesOf(owner: ClassNode, sites: readonly SitePlan[]): Dependency[] {
    const { text } = this.graph.project.read(owner.module.path);
    const reasons = this.timingsOf(owner, sites);
    const kinds = [...new Set(sites.map((site) => site.kind))];
    const repeats = new Map(kinds.flatMap((kind) => [...(kind.repeats?.(this.graph, reasons) ?? [])]));
    const groups = new Map<string | SitePlan, Group<SitePlan>>();
    for (const [site, found] of reasons) {
      const reason = repeats.has(site) ? 'once-per-instance' : found;
      decide(site, { reason });
      if (reason === 'with-outer') continue;
      if (reason === 'once-per-instance') append(groups, repeats.get(site) ?? site, site);
      else if (site.verdict === 'inject') append(groups, `value ${text.slice(site.facts.start, site.facts.end)}`, site);
      else append(groups, `function ${site.kind.default.functionKey(site, text, this.factories)}`, site);
    }
    const all = [...groups.values()].map((group) => this.dependencyFor(group, sites, text));
    // The other defaults may use a parameter that has taken over a name, so it comes before them.
    return [...all.filter((it) => it.renaming), ...all.filter((it) => !it.renaming)];
  }

  private dependencyFor(sites: Dependency['sites'], lifted: readonly SitePlan[], text: string): Dependency {
    const [first] = sites;
    const { owner } = first;
    const written = first.kind.default;
    const dependency: Dependency = { name: '', owner, sites };
    const form = sites.some((it) => it.facts.place === 'method') && this.storage.formOf(owner);
    if (form) dependency.stored = { name: '', form };
    if (first.verdict === 'factory') {
      dependency.factory = written.functionSignature(sites, text, this.factories);
      if (!dependency.factory) for (const site of sites) decide(site, { reason: 'type-not-nameable' });
    }
    const declared = dependency.factory ? undefined : writable(this.graph, written.declaredType(first), owner.module);
    dependency.renaming = dependency.factory ? undefined : written.renaming?.(this.graph, first, lifted);
    const valueType = dependency.renaming ? typeOfRenamed(dependency.renaming, owner.module) : written.valueType(first);
    const built = dependency.factory ? written.functionType(dependency) : valueType;
    dependency.type = declared ?? writable(this.graph, built, owner.module);
    const { isolatedDeclarations, emitsDeclarations } = owner.module.settings;
    // A declaration file cannot spell out the inferred type of an object whose class is not exported.
    const mayBeUnnameable = emitsDeclarations && first.kind.isOneValue === true && !written.declaredType(first);
    dependency.needsAnnotation = declared !== undefined || isolatedDeclarations || mayBeUnnameable;
    return dependency;
  }

  /** Blocks the sites for which the plan turns out not to work, after which it has to be drafted again. */
  private draftPlan(node: ClassNode, dependencies: Dependency[]): ClassPlan {
    const { graph } = this;
    const { facts, settings } = node.module;
    const base = this.signatures.ofBase(node);
    const names = namesInUse(node);
    const most = this.mostArgumentsOf(node);
    const repeated = passesAllToBase(node) ? repeatedParameters(graph, node, base, most, names) : undefined;
    const supplied = commonDependencies(graph, base.added, this.options.framework?.(node) ? [] : dependencies);
    const asOneObject = dependencies.length < MAX_POSITIONAL;
    const toBase = forwardedParameters(graph, node, base, names, { asOneObject, supplied });
    const forwarded = toBase.filter(({ nameInBase = '' }) => !supplied.has(nameInBase));
    inheritFields(toBase, supplied);
    const isTypeScript = facts.types === 'typescript';
    const needsObjectType = isTyped(node) && (forwarded.length > 0 || !isTypeScript);
    const grouped =
      forwarded.length + dependencies.length > MAX_POSITIONAL &&
      !hasDefaultsInBody(node) &&
      !this.options.framework?.(node) &&
      !(needsObjectType && dependencies.some((it) => !it.type));
    for (const it of grouped ? dependencies : []) it.needsAnnotation = needsAnnotationInGroup(it);
    const allowsProperties = isTypeScript && settings.parameterProperties && !this.options.plainParameters?.(node);
    if (allowsProperties && !grouped && !hasDefaultsInBody(node)) {
      for (const dependency of dependencies) {
        dependency.replacesField = replaceableField(graph, dependency);
        if (dependency.stored?.form === 'plain') dependency.stored.asProperty = true;
      }
    }
    nameDependencies(dependencies, names, this.members);
    capitaliseBuiltModels(graph, dependencies, this.members);

    blockUntyped(node, dependencies);
    const sites = dependencies.flatMap((it) => it.sites);
    const movedFields = planFieldMoves(graph, node, dependencies);
    if (!movedFields) blockFieldMovers(sites);
    const passedToBase = toBase.map((it) => ({ ...it, name: supplied.get(it.nameInBase ?? '')?.name ?? it.name }));
    const plan = {
      node,
      dependencies,
      forwarded,
      passedToBase,
      base,
      repeated,
      movedFields: movedFields ?? [],
      grouped,
    };
    if (isWithinReach(graph, plan)) return { ...plan, groupType: groupTypeOf(graph, plan) };
    for (const site of sites) decide(site, { reason: 'private-constructor' });
    return { ...plan, forwarded: [], passedToBase: [] };
  }
}
