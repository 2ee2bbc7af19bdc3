import type { FieldFacts } from '../../facts/class-types';
import type { Step } from '../../facts/steps';
import { conflicts, Effect } from '../../graph/effects/effect';
import { touchedMembers, type TouchedMembers } from '../../graph/effects/touched-members';
import { stepsOf } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import type { Span } from '../../project/syntax';
import { lineStart } from '../../source/tree';
import type { Dependency, MovedField, PlacedType, SitePlan } from '../types';
import { fieldFilledBy } from './factories';
import { typeOfLiteral } from './signatures';

const conflictsEitherWay = (a: Effect, b: Effect): boolean => conflicts(a, b) || conflicts(b, a);

const keysAreListed = (graph: Graph, node: ClassNode): boolean =>
  (['keys', 'all-keys', 'lost'] as const).some((it) => graph.observations.of(node).has(it));

/** Whether a comment stands above the code, in it, or after it on its line. */
function hasComment(text: string, { start, end }: Span): boolean {
  const above = text.slice(text.lastIndexOf('\n', lineStart(text, start) - 2) + 1, start);
  const lineEnd = text.indexOf('\n', end);
  return (
    /^\s*\/\/|\*\/\s*$/.test(above) ||
    /\/[/*]/.test(text.slice(start, lineEnd < 0 ? undefined : lineEnd).replace(/(['"]).*?\1/g, ''))
  );
}

/** The field that a TypeScript parameter property could stand for with nobody able to tell. */
export function replaceableField(
  graph: Graph,
  { owner, sites: [site], factory, stored }: Dependency,
): FieldFacts | undefined {
  const field = factory || stored ? undefined : fieldFilledBy(site);
  if (!field?.name || field.name.startsWith('#') || field.decorated || field.redeclared || field.optional)
    return undefined;
  const { statement, steps, place } = site.facts;
  if (/\||\bany\b/.test(field.type?.text ?? '') || (statement && field.initialiser) || keysAreListed(graph, owner))
    return undefined;
  const { text } = graph.project.read(owner.module.path);
  if (hasComment(text, field) || (statement && hasComment(text, statement))) return undefined;
  const earlier =
    place === 'field'
      ? stepsOf(owner, owner.facts.initialiser, [0, steps[0]])
      : [
          ...stepsOf(owner, owner.facts.initialiser),
          ...stepsOf(owner, owner.facts.ownConstructor?.function, [0, steps[0]]),
        ];
  const touched = touchedMembers(graph, owner, [[owner.module, earlier]]);
  return touched.open || touched.names.has(field.name) ? undefined : field;
}

/** Chooses the field initialisers that must follow a lifted one into the constructor. */
class FieldMoves {
  /** Moved fields whose name may be read while it still means a method or a base's value. */
  readonly readAsInherited = new Set<FieldFacts>();
  private readonly moved: FieldFacts[] = [];
  /** Members that get their value in the constructor from now on, and methods that need such a member. */
  private readonly lateMembers = new Set<string | null>();
  private readonly touchedByMoved = new Set<string | null>();
  /** Moved code has handed the instance out; `isShared` if perhaps to where any code can find it. */
  private isLent = false;
  private isShared = false;
  /** Moved code may have looked at any member through such a reference. */
  private isOpen = false;
  private effect: Effect = Effect.none;

  constructor(
    private readonly graph: Graph,
    private readonly node: ClassNode,
    private readonly dependencies: readonly Dependency[],
  ) {}

  run(): FieldFacts[] | undefined {
    const { node, graph } = this;
    const { facts, module } = node;
    const sites = this.dependencies.flatMap((it) => it.sites.map((site) => site.facts));
    for (const site of sites)
      if (site.place === 'method') this.lateMembers.add(facts.methods[site.member]?.name ?? null);
    const keepsOrder = !module.settings.defineFields && keysAreListed(graph, node);
    for (const [index, field] of facts.fields.entries()) {
      if (!field.initialiser) continue;
      const isLifted = sites.some((site) => site.place === 'field' && site.member === index);
      const isProperty = this.dependencies.some((it) => it.replacesField === field);
      // Without define semantics a parameter property is set before every field.
      if ((isProperty && !module.settings.defineFields) || (!isLifted && this.lateMembers.size === 0)) continue;
      const isArrow = facts.methods.some((it) => it.start === field.start);
      const steps = this.stepsLeftIn(field);
      const touched = this.touchedBy(steps);
      const effect = graph.effects.ofSteps(module, steps);
      const isSeenEarly = this.touchedByMoved.has(field.name) || this.moved.some((it) => it.name === field.name);
      const followsMoved = this.moved.length > 0 && (keepsOrder || (this.isOpen && !isArrow));
      const needsLate = this.touchesLate(touched);
      if (!isLifted && !isSeenEarly && !followsMoved && !needsLate && !conflictsEitherWay(this.effect, effect))
        continue;
      if (isArrow || field.decorated || field.name === null) return undefined;
      this.moved.push(field);
      this.lateMembers.add(field.name);
      for (const name of touched.names) this.touchedByMoved.add(name);
      this.isLent ||= touched.open;
      this.isShared ||= touched.open && (effect & Effect.writes) !== 0;
      const mayReachInstance = this.isShared || (this.isLent && needsLate);
      this.isOpen ||= mayReachInstance && (effect & ~Effect.throws) !== Effect.none;
      this.effect |= effect;
      if (this.mayReadInherited(field)) this.readAsInherited.add(field);
    }
    return this.moved.length === 0 || this.fitsConstructor() ? this.moved : undefined;
  }

  /** Whether moved code may read what the field overrides, as `save = this.save.bind(this)` does. */
  private mayReadInherited({ name }: FieldFacts): boolean {
    const { graph, node } = this;
    const isNamed = this.touchedByMoved.has(name);
    if (name === null || name.startsWith('#') || !(isNamed || this.isLent)) return false;
    // A base may set a member that it does not declare.
    if (isNamed && (node.facts.base !== undefined || graph.effects.patchedMethods.has(node, name))) return true;
    const { members, referents } = graph.resolver;
    if (lineageOf(node).some((it) => members.isAssigned(referents.prototype(it), name))) return true;
    const definitions = graph.hierarchy.allDefinitions(node, name);
    return definitions.some(({ owner, method }) => method || (owner !== node && graph.hierarchy.isA(node, owner)));
  }

  /** The initialiser's steps. Those of a site that becomes a default are left out, if defaults run before the fields. */
  private stepsLeftIn(field: FieldFacts): readonly Step[] {
    const { facts, module } = this.node;
    const steps = stepsOf(this.node, facts.initialiser, field.steps);
    const defaultsRunFirst = facts.base !== undefined || !module.settings.defineFields;
    if (!defaultsRunFirst || facts.ownConstructor?.hasDirective) return steps;
    const hoisted = this.dependencies.flatMap(({ factory, sites: [site] }) =>
      !factory && site.facts.place === 'field' ? [site.facts.steps] : [],
    );
    const [offset] = field.steps;
    return steps.filter((_, index) => !hoisted.some(([from, to]) => from <= offset + index && offset + index < to));
  }

  private touchedBy(steps: readonly Step[]): TouchedMembers {
    return touchedMembers(this.graph, this.node, [[this.node.module, steps]]);
  }

  private touchesLate({ open, names }: TouchedMembers): boolean {
    return open || [...names].some((name) => this.lateMembers.has(name));
  }

  /**
   * Whether the moved code would do the same in the constructor's body. There its parameters and locals are in scope,
   * and in a class without a base it would run after the defaults instead of before them.
   */
  private fitsConstructor(): boolean {
    const { facts, module } = this.node;
    const own = facts.ownConstructor;
    if (!own) return true;
    if (this.moved.some((field) => field.freeNames.some((name) => own.declaredNames.includes(name)))) return false;
    // Under define semantics a parameter property is still undefined while the fields run.
    const readsProperty = own.parameters.some((it) => it.property && this.touchedByMoved.has(it.name ?? null));
    if (module.settings.defineFields && readsProperty) return false;
    if (facts.base !== undefined) return true;
    const defaults = stepsOf(this.node, own.function, [0, own.firstBodyStep]);
    if (this.touchesLate(this.touchedBy(defaults))) return false;
    const runsFirst = !module.settings.defineFields;
    return runsFirst || !conflictsEitherWay(this.effect, this.graph.effects.ofSteps(module, defaults));
  }
}

/** The type to write on a field that has none and loses its initialiser. */
export function typeOfMoved(
  text: string,
  { type, initialiser, readonly }: FieldFacts,
  dependencies: readonly Dependency[],
): PlacedType | undefined {
  if (type || !initialiser) return undefined;
  const { start, end } = initialiser;
  const isWholeValue = ({ facts }: SitePlan): boolean => facts.start === start && facts.end === end;
  for (const { sites, renaming, type: ofParameter } of dependencies) {
    const site = sites.find(isWholeValue);
    if (site) return renaming ? ofParameter : site.kind.default.valueType(site);
  }
  const value = text.slice(start, end);
  const widened = typeOfLiteral(value);
  // `readonly limit = 5` has the type `5`, which no assignment in the constructor would give it.
  if (widened && readonly) return { text: value, needs: [] };
  return widened;
}

/** The fields whose initialisers go to the constructor. Undefined if they cannot move with the same result. */
export function planFieldMoves(
  graph: Graph,
  node: ClassNode,
  dependencies: readonly Dependency[],
): MovedField[] | undefined {
  const { module } = node;
  const moves = new FieldMoves(graph, node, dependencies);
  const moved = moves.run();
  const declared = moved?.filter((field) => !dependencies.some((it) => it.replacesField === field));
  const { text } = graph.project.read(module.path);
  const wouldBeAny = (field: FieldFacts): boolean => !field.type && !typeOfMoved(text, field, dependencies);
  if (module.facts.types === 'typescript' && !module.settings.infersFields && declared?.some(wouldBeAny))
    return undefined;
  const planned = declared?.map((field) => {
    // An assignment alone would run a setter that the declaration used to hide.
    const mayMeetSetter =
      graph.hierarchy.foreignBaseOf(node) !== undefined ||
      graph.hierarchy.allDefinitions(node, field.name).some(({ method }) => method && method.kind !== 'method');
    const keepsDeclaration =
      module.facts.types !== undefined ||
      !/^[\w$]+$/.test(field.name ?? '') ||
      mayMeetSetter ||
      keysAreListed(graph, node) ||
      graph.observations.of(node).has('published') ||
      hasComment(text, field);
    return { field, keepsDeclaration };
  });
  // A bare `save;` sets the member to undefined before any moved code runs.
  const hidesInherited = ({ field, keepsDeclaration }: MovedField): boolean =>
    keepsDeclaration && module.settings.defineFields && moves.readAsInherited.has(field);
  return planned?.some(hidesInherited) ? undefined : planned;
}
