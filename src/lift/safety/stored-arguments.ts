// In `this.config = config; this.db = new Db(this.config)`, the default can be `new Db(config)`.
import type * as t from '@babel/types';
import type { FieldFacts, ParameterFacts } from '../../facts/class-types';
import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { nameOf, valueAt } from '../../facts/values';
import { Effect } from '../../graph/effects/effect';
import { stepsOf } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { endOf, isNamed, memberName, spanOf } from '../../project/syntax';
import { syntaxOfClass } from '../../source/class-syntax';
import { parsedFile } from '../../source/parsed-files';
import { isFunction, isVariable, pathTo, walk } from '../../source/tree';
import { fieldFilledBy } from '../signature/factories';
import type { Alias, SitePlan } from '../types';

/** What has run when a site is reached. */
export interface CodeAbove {
  /** The steps that stay where they are. */
  steps: readonly Step[];
  /** The sites that became defaults, each with the number of those steps that precede it. */
  hoisted: ReadonlyMap<SitePlan, number>;
}

/** These mean something else in a parameter list, or could change a field on the way. */
const BOUND_TO_PLACE =
  /^(Super|MetaProperty|SpreadElement|Class\w+|JSX\w+|(This|Await|Yield|Assignment|Update|TaggedTemplate)Expression)$/;

const fieldRead = (node: t.Node): string | undefined => {
  if (node.type !== 'MemberExpression' || node.object.type !== 'ThisExpression' || node.computed) return undefined;
  return memberName(node) ?? undefined;
};

class AliasSearch {
  constructor(
    private readonly graph: Graph,
    private readonly site: SitePlan,
    private readonly above: CodeAbove,
  ) {}

  run(): Alias[] | undefined {
    const { facts, owner } = this.site;
    const text = this.graph.project.read(owner.module.path).text.slice(facts.start, facts.end);
    const named = [...text.matchAll(/\bthis\s*\.\s*(#?[\p{ID_Continue}$]+)/gu)];
    if (!named.some(([, field = '']) => this.sourceOfField(field) !== undefined)) return undefined;
    // Only now, since it parses the file again.
    const path = pathTo(parsedFile(this.graph.project, owner.module.path).program, facts.start);
    const built = path.findLast((it) => it.type === 'NewExpression' && it.end === facts.end);
    const parameters = facts.parameters.map((position) => owner.facts.ownConstructor?.parameters[position]?.name);
    const aliases: Alias[] = [];
    let isMovable = built !== undefined && !facts.typeArguments?.local;
    const visit = (node: t.Node, parent: t.Node | undefined): boolean => {
      const field = fieldRead(node);
      const isLocal = isVariable(node, parent) && ![...facts.freeNames, ...parameters].includes(node.name);
      if (field === undefined) {
        const deletes = node.type === 'UnaryExpression' && node.operator === 'delete';
        if (isLocal || BOUND_TO_PLACE.test(node.type) || isFunction(node) || deletes) isMovable = false;
        return isMovable;
      }
      const source = this.sourceOfField(field);
      // `this.format()` gives the function a `this`, as `format()` would not.
      const mayBeCalled = !parent || /^(TS|Paren)/.test(parent.type) || ('callee' in parent && parent.callee === node);
      if (source === undefined || mayBeCalled) isMovable = false;
      else aliases.push({ ...spanOf(node), source, property: propertyAround(node, parent) });
      return false;
    };
    if (built) walk(built, visit);
    return isMovable && aliases.length > 0 ? aliases : undefined;
  }

  private sourceOfField(name: string): Alias['source'] | undefined {
    const { owner } = this.site;
    if (this.graph.hierarchy.allDefinitions(owner, name).some((it) => it.method)) return undefined;
    const [field, namesake] = owner.facts.fields.filter((it) => it.name === name);
    if (/\bany\b/.test(field?.type?.text ?? '')) return undefined;
    if (this.wouldBeUnused(name, field)) return undefined;
    const writes = this.above.steps.flatMap((step, index) => (this.fieldWrittenBy(step) === name ? index : []));
    for (const [site, at] of this.above.hoisted) {
      const { use, statement, place } = site.facts;
      if (use.kind !== 'field' || use.inCollection || use.name !== name) continue;
      const isWhole = place === 'field' ? fieldFilledBy(site) !== undefined : statement !== undefined;
      const isOnlyStore = writes.length === (place === 'field' ? 0 : 1) && !namesake;
      return isWhole && isOnlyStore && this.isUntouchedSince(at) ? site : undefined;
    }
    return this.parameterIn(name, field, writes);
  }

  /** A private field that no method reads would be left without a use, which compilers and linters reject. */
  private wouldBeUnused(name: string, field: FieldFacts | undefined): boolean {
    const { owner } = this.site;
    const { text } = this.graph.project.read(owner.module.path);
    const property = owner.facts.ownConstructor?.parameters.find((it) => it.property && it.name === name);
    const isPrivate =
      name.startsWith('#') ||
      field?.accessibility === 'private' ||
      (property !== undefined && /\bprivate\s/.test(text.slice(property.start, property.end)));
    const { values } = owner.module.facts;
    const usesIt = (step: Step): boolean =>
      kindOfStep(step) !== StepKind.write && nameOf(valueAt(values, valueOfStep(step))) === name;
    return isPrivate && !owner.facts.methods.some((it) => stepsOf(owner, it.function).some(usesIt));
  }

  /** The parameter that the field still holds. */
  private parameterIn(name: string, field: FieldFacts | undefined, writes: readonly number[]): string | undefined {
    const { owner, facts } = this.site;
    const { steps } = this.above;
    const parameters = owner.facts.ownConstructor?.parameters ?? [];
    const property = parameters.find((it) => it.property && it.name === name);
    const parameter = property ?? parameters.find((it) => this.assigns(name, it));
    const value = parameter && valueAt(owner.module.facts.values, parameter.value);
    if (!parameter || value?.kind !== 'variable' || value.reassigned || writes.length !== (property ? 0 : 1))
      return undefined;
    if (field?.type && field.type.text !== parameter.type?.text) return undefined;
    // Under define semantics a parameter property is still undefined while the fields run.
    if (facts.place === 'field' && (!property || owner.module.settings.defineFields)) return undefined;
    const storedAt = writes[0] ?? steps.findIndex((step) => kindOfStep(step) === StepKind.super);
    const leavesIt = (step: Step): boolean =>
      this.isPlainStore(step) ||
      (kindOfStep(step) !== StepKind.lend && (this.effectOf(step) & (Effect.writes | Effect.writesSelf)) === 0);
    return steps.slice(storedAt + 1).every(leavesIt) ? parameter.name : undefined;
  }

  /** Whether `this.name = parameter;` stands above the site. */
  private assigns(name: string, parameter: ParameterFacts): boolean {
    if (!this.site.owner.facts.stores.some(([field, value]) => field === name && value === parameter.value))
      return false;
    const body = syntaxOfClass(this.graph, this.site.owner).function?.body;
    // A field initialiser runs before all of the constructor, wherever it is written.
    if (this.site.facts.place !== 'constructor' || body?.type !== 'BlockStatement') return false;
    return body.body.some((statement) => {
      const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
      if (expression?.type !== 'AssignmentExpression' || expression.operator !== '=') return false;
      const isAbove = endOf(statement) <= this.site.facts.start;
      return isAbove && fieldRead(expression.left) === name && isNamed(expression.right, parameter.name ?? '');
    });
  }

  /** Effects leave out what a class does to an object of its own making, so only the plainest steps may lie between. */
  private isUntouchedSince(at: number): boolean {
    const { values } = this.site.owner.module.facts;
    const readsVariable = (step: Step): boolean =>
      kindOfStep(step) === StepKind.read && valueAt(values, valueOfStep(step)).kind === 'variable';
    return this.above.steps.slice(at).every((step) => this.isPlainStore(step) || readsVariable(step));
  }

  private isPlainStore(step: Step): boolean {
    const name = this.fieldWrittenBy(step);
    if (name === undefined || this.effectOf(step) !== Effect.writesSelf) return false;
    return !this.graph.hierarchy.allDefinitions(this.site.owner, name).some((it) => it.method);
  }

  private fieldWrittenBy(step: Step): string | undefined {
    const { values } = this.site.owner.module.facts;
    const value = valueAt(values, valueOfStep(step));
    const isOwn =
      kindOfStep(step) === StepKind.write && value.kind === 'member' && valueAt(values, value.of).kind === 'this';
    return isOwn ? (value.name ?? undefined) : undefined;
  }

  private effectOf(step: Step): Effect {
    return this.graph.effects.ofSteps(this.site.owner.module, [step]);
  }
}

function propertyAround(node: t.Node, parent: t.Node): Alias['property'] {
  if (parent.type !== 'ObjectProperty' || parent.computed || parent.key.type !== 'Identifier') return undefined;
  return parent.value === node ? { ...spanOf(parent), key: parent.key.name } : undefined;
}

/** A field of such an object may not give back what was put in it. */
const mayIntercept = ({ hierarchy }: Graph, node: ClassNode): boolean =>
  hierarchy.foreignBaseOf(node) !== undefined ||
  lineageOf(node).some(
    ({ facts }) =>
      facts.form !== 'class' ||
      facts.decorators.length > 0 ||
      facts.ownConstructor?.returnsObject ||
      facts.fields.some((it) => it.decorated || it.name === null),
  );

/** The fields among the site's arguments, if a parameter is sure to hold the same as each. */
export function aliasesOf(graph: Graph, site: SitePlan, above: CodeAbove): Alias[] | undefined {
  const { owner, kind } = site;
  const hasSources = above.hoisted.size > 0 || !!owner.facts.ownConstructor?.parameters.length;
  if (kind.default.movesWhole || !hasSources || mayIntercept(graph, owner)) return undefined;
  return new AliasSearch(graph, site, above).run();
}
