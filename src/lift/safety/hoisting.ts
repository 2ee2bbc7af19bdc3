import type { ParameterFacts, SiteFacts, StepRange } from '../../facts/class-types';
import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { UNKNOWN, valueAt, type ValueId } from '../../facts/values';
import { conflicts, Effect } from '../../graph/effects/effect';
import { stepsOf } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { locatorsOf } from '../../graph/locators/locators';
import type { ClassNode } from '../../graph/types';
import type { ReasonCode } from '../reasons';
import type { SitePlan } from '../types';
import { changesInput, describeStep } from './overtaken';
import { aliasesOf } from './stored-arguments';

export interface HoistingRules {
  /** A `new` may overtake code that could notice. */
  eager: boolean;
  /** A default may use other parameters in place of the fields that hold them. */
  usesAliases: boolean;
  /** The site would make a default that is hard to read. */
  isBulky(site: SitePlan): boolean;
}

/** The parameters that some caller leaves out, so that reading their members throws. */
function omittedParameters(node: ClassNode): Set<ValueId> {
  const fewest = Math.min(...new Set(node.callers.map(({ invocation }) => invocation.defined)));
  const omitted = node.facts.ownConstructor?.parameters.filter((it, position) => position >= fewest && !it.default);
  return new Set(omitted?.filter((it) => it.name !== undefined).map((it) => it.value));
}

/** Reading a member of an awilix cradle or a bottle looks like any other read, but it builds the service. */
function readsThatBuild(graph: Graph, node: ClassNode): Set<ValueId> {
  const { module } = node;
  const mayMatter = module.facts.accesses.some(
    (it) => it.kind === 'property' && module.classes[it.owner ?? -1] === node,
  );
  const lookups = mayMatter ? locatorsOf(graph).in(module) : [];
  const building = lookups.filter(({ access, library }) => access.kind === 'property' && library);
  return new Set(building.map(({ access }) => access.value));
}

/** Why the site cannot be a default wherever it stands. */
function obstacleOf(site: SitePlan, rules: HoistingRules): ReasonCode | undefined {
  const { deferred, conditional, repeated, needsContext, use } = site.facts;
  if (deferred) return 'deferred';
  if (conditional || repeated) return 'conditional';
  // It is built for what building does, and as a parameter it would be unused.
  if (use.kind === 'discarded') return needsContext ? 'needs-context' : 'order-matters';
  if (needsContext) return !rules.usesAliases || rules.isBulky(site) ? 'needs-context' : undefined;
  return rules.isBulky(site) ? 'long-arguments' : undefined;
}

/** Follows a construction in the order it runs, and finds the sites that can run before all of it. */
class Hoisting {
  readonly reasons = new Map<SitePlan, ReasonCode>();
  /** What the code does that stays where it is and has run so far. */
  private effectAbove: Effect = Effect.none;
  /** That code, step by step. */
  private readonly stepsAbove: Step[] = [];
  private readonly hoisted = new Map<SitePlan, number>();
  /** A default was given what a field holds, and may have put it where any code can find it. */
  private isFieldShared = false;
  private readonly omitted: Set<ValueId>;
  private readonly buildingReads: Set<ValueId>;

  constructor(
    private readonly graph: Graph,
    private readonly node: ClassNode,
    private readonly sites: readonly SitePlan[],
    private readonly rules: HoistingRules,
  ) {
    this.omitted = omittedParameters(node);
    this.buildingReads = readsThatBuild(graph, node);
  }

  run(): void {
    const { facts } = this.node;
    const own = facts.ownConstructor;
    const steps = stepsOf(this.node, own?.function);
    const start = own?.firstBodyStep ?? 0;
    const isDerived = facts.form === 'class' && facts.base !== undefined;
    const afterSuper = isDerived ? steps.findIndex((step) => kindOfStep(step) === StepKind.super) + 1 : 0;
    const fieldsAt = Math.max(start, afterSuper);
    if (!own) this.effectAbove |= this.graph.effects.ofBase(this.node);
    this.follow('constructor', steps, [start, fieldsAt]);
    const initialisers = stepsOf(this.node, facts.initialiser);
    if (facts.fields.some((field) => field.decorated)) this.effectAbove |= Effect.reads | Effect.writes;
    this.follow('field', initialisers, [0, initialisers.length]);
    this.follow('constructor', steps, [fieldsAt, steps.length]);
  }

  private effectOf(steps: readonly Step[]): Effect {
    const { module } = this.node;
    const mayFail = steps.some((step) => {
      const value = valueAt(module.facts.values, valueOfStep(step));
      return value.kind === 'member' && this.omitted.has(value.of);
    });
    const hidden = steps.some((step) => this.buildingReads.has(valueOfStep(step))) ? Effect.anything : 0;
    return this.graph.effects.ofSteps(module, steps) | hidden | (mayFail ? Effect.throws : 0);
  }

  /** A parameter may be an iterator, which gives its items to whoever spreads it first. */
  private iterates(step: Step): boolean {
    const { values } = this.node.module.facts;
    const value = valueAt(values, valueOfStep(step));
    return value.kind === 'member' && value.name === null && valueAt(values, value.of).kind === 'variable';
  }

  /** What the objects that callers are seen to pass do when an argument turns them into text or numbers. */
  private effectOfConverting(parameters: readonly ValueId[]): Effect {
    const { flow, resolver, effects } = this.graph;
    return parameters
      .flatMap((parameter) => [...flow.mayHold(this.node.module, parameter)])
      .flatMap((referent) => ['toString', 'valueOf'].flatMap((name) => resolver.member(referent, name)))
      .reduce((total, it) => total | (it.kind === 'function' ? effects.of(it) & Effect.io : 0), 0);
  }

  /** `${hosts}` on one side and `hosts.shift()` on the other must keep their order, even if no caller shows a list. */
  private convertsChanged(own: readonly Step[], inputs: readonly ValueId[], effect: Effect): boolean {
    const { module, facts } = this.node;
    const mayBeObject = ({ value, type }: ParameterFacts): boolean =>
      inputs.includes(value) && !/^(string|number|boolean)$/.test(type?.text ?? '');
    const { effects, resolver } = this.graph;
    const readsOuterObject = (step: Step): boolean =>
      kindOfStep(step) === StepKind.read &&
      resolver.resolve(module, valueOfStep(step)).some(({ kind }) => /^(unknown|fresh|object)$/.test(kind));
    if (!facts.ownConstructor?.parameters.some(mayBeObject) && !own.some(readsOuterObject)) return false;
    return (
      ((this.effectAbove & Effect.writes) !== 0 && effects.mayConvert(module, own)) ||
      ((effect & Effect.writes) !== 0 && effects.mayConvert(module, this.stepsAbove))
    );
  }

  /** A mock records that it was built, and may be told to throw, whatever the real class does. */
  private effectOfMock({ callee }: SiteFacts): Effect {
    return this.graph.doubles.mayReplace(this.node.module, callee) ? Effect.io | Effect.throws : Effect.none;
  }

  private readsClockAfter(place: SiteFacts['place'], rest: readonly Step[]): boolean {
    const body = place === 'field' ? stepsOf(this.node, this.node.facts.ownConstructor?.function) : [];
    return (this.effectOf([...rest, ...body]) & Effect.clock) !== 0;
  }

  private leaveInPlace(steps: readonly Step[]): void {
    const effect = this.effectOf(steps);
    this.effectAbove |= effect | (this.isFieldShared && effect & Effect.readsSelf ? Effect.reads | Effect.writes : 0);
    for (const step of steps) this.stepsAbove.push(step);
  }

  /** What could notice if the site ran first; undefined unless the user accepts that. */
  private overtakenBy(
    { kind }: SitePlan,
    own: readonly Step[],
    parameters: ValueId[],
    effect: Effect,
  ): string[] | undefined {
    const { module, facts: owner } = this.node;
    if (!this.rules.eager || !kind.allowsEager) return undefined;
    if (changesInput(module, this.stepsAbove, own, parameters)) return undefined;
    const noticing = this.stepsAbove.filter((step) => conflicts(this.effectOf([step]), effect));
    const runsBase = !owner.ownConstructor && conflicts(this.graph.effects.ofBase(this.node), effect);
    const all = new Set([...(runsBase ? ['super()'] : []), ...noticing.map((step) => describeStep(module, step))]);
    return all.size > 0 ? [...all] : ['the code above it'];
  }

  /** Makes the site a default unless the code above it could tell. `steps` are those of the function that it is in. */
  private tryToHoist(site: SitePlan, steps: readonly Step[]): ReasonCode {
    const { facts } = site;
    const [from, to] = facts.steps;
    const above = { steps: this.stepsAbove, hoisted: this.hoisted };
    const aliases = facts.needsContext ? aliasesOf(this.graph, site, above) : undefined;
    const staysBecause = facts.needsContext ? 'needs-context' : 'order-matters';
    const own = steps.slice(from, to);
    const drainsIterator = own.some((step) => this.iterates(step) && steps.indexOf(step) < from);
    if (drainsIterator || (facts.needsContext && !aliases)) return staysBecause;

    const parameters = this.node.facts.ownConstructor?.parameters ?? [];
    const aliased = parameters
      .filter(({ name }) => aliases?.some(({ source }) => source === name))
      .map((it) => it.value);
    const inputs = [...facts.parameters.map((position) => parameters[position]?.value ?? UNKNOWN), ...aliased];
    const mayThrow = facts.mayThrow || aliased.some((it) => this.omitted.has(it)) ? Effect.throws : 0;
    const effect = this.effectOf(own) | this.effectOfConverting(inputs) | this.effectOfMock(facts) | mayThrow;
    // Even work without effects takes time, which shows if the clock is read on both sides of it.
    const isTimed = (this.effectAbove & Effect.clock) !== 0 && this.readsClockAfter(facts.place, steps.slice(to));
    if (isTimed || conflicts(this.effectAbove, effect) || this.convertsChanged(own, inputs, effect)) {
      site.overtakes = this.overtakenBy(site, own, inputs, effect);
      if (!site.overtakes) return staysBecause;
    }
    site.aliases = aliases;
    this.isFieldShared ||= aliases !== undefined && (effect & Effect.writes) !== 0;
    this.hoisted.set(site, this.stepsAbove.length);
    return 'once-per-instance';
  }

  /** Decides on each site in one stretch of the construction. Whatever is not hoisted is above the sites that follow. */
  private follow(place: SiteFacts['place'], steps: readonly Step[], [start, end]: StepRange): void {
    let done = start;
    let hoistedUntil = -1;
    for (const site of this.sites) {
      const { facts } = site;
      const [from, to] = facts.steps;
      if (facts.place !== place || this.reasons.has(site)) continue;
      const obstacle = obstacleOf(site, this.rules);
      if (facts.start < hoistedUntil) this.reasons.set(site, 'with-outer');
      else if (!facts.deferred && (from < start || from >= end)) continue;
      else if (obstacle) this.reasons.set(site, obstacle);
      else {
        this.leaveInPlace(steps.slice(done, from));
        done = Math.max(done, from);
        const reason = this.tryToHoist(site, steps);
        this.reasons.set(site, reason);
        if (reason === 'once-per-instance') [done, hoistedUntil] = [to, facts.end];
      }
    }
    if (this.reasons.size < this.sites.length) this.leaveInPlace(steps.slice(done, end));
  }
}

/** A reason for each dependency of a constructor or field initialiser, with the hoisted ones in the order they run. */
export function planHoisting(
  graph: Graph,
  node: ClassNode,
  sites: readonly SitePlan[],
  rules: HoistingRules,
): Map<SitePlan, ReasonCode> {
  for (const site of sites) site.overtakes = site.aliases = undefined;
  const hoisting = new Hoisting(graph, node, sites, rules);
  if (sites.length > 0) hoisting.run();
  return hoisting.reasons;
}
