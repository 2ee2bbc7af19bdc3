import type { Graph } from '../../graph/graph';
import { present } from '../../project/helpers/present';
import { braces } from '../../source/lists';
import { parsedFile } from '../../source/parsed-files';
import { writesReturnTypes } from '../../source/habits/return-types';
import { indented, onLines, type Source } from '../../source/source-file';
import { hasDefaultsInBody } from '../class-planner';
import { isAnnotated, isGroupAnnotated, mayInferHiddenType } from '../signature/groups';
import { writable } from '../signature/placed-types';
import type { Alias, ClassPlan, Dependency, Parameter, PlacedType } from '../types';
import type { TypeImports } from './type-imports';

/** Stands for the rest of a line that holds both a pattern and its type, when asking whether one of them fits. */
const ROOM_FOR_A_TYPE = ' '.repeat(40);

/** `undefined` for each argument that a call leaves out before the new ones. */
export const omittedArguments = (count: number): string[] => Array.from({ length: count }, () => 'undefined');

/** Writes the parameters that a class gains. */
export class ParameterWriter {
  readonly isTypeScript: boolean;
  private readonly defaults = new Map<Dependency, string>();

  constructor(
    private readonly graph: Graph,
    private readonly source: Source,
    private readonly types: TypeImports,
    private readonly plan: ClassPlan,
  ) {
    this.isTypeScript = plan.node.module.facts.types === 'typescript';
    // Taken before any site is edited.
    for (const dependency of plan.dependencies) this.defaults.set(dependency, this.writeDefault(dependency));
  }

  annotation(type: PlacedType | undefined): string {
    if (!type || !this.isTypeScript) return '';
    return `: ${this.types.spell(type)}`;
  }

  /** A parameter that has no default of its own. */
  plain({ name, type, optional }: Parameter): string {
    return `${name}${optional && this.isTypeScript ? '?' : ''}${this.annotation(type)}`;
  }

  /** What is appended to the constructor's list. */
  added(): string[] {
    const { forwarded, dependencies, grouped, node } = this.plan;
    if (hasDefaultsInBody(node)) return this.signature();
    if (!grouped) {
      // Unseen code may go by the class's `length`, which does not count a parameter that has a default.
      const keepsLength = !this.isTypeScript && node.unseenCallers.length > 0;
      const passedOn = forwarded.map((it) => (keepsLength ? `${it.name} = undefined` : this.plain(it)));
      return [...passedOn, ...dependencies.map((it) => this.withDefault(it))];
    }
    const members = [...forwarded.map((it) => it.name), ...dependencies.map((it) => this.assigned(it.name, it))];
    const hasType = this.plan.groupType !== undefined || isGroupAnnotated(this.plan);
    const lead = `${this.source.style.indent}constructor(`;
    const pattern = braces(this.source, members, lead, hasType ? ROOM_FOR_A_TYPE : ' = {}) {');
    return [`${pattern}${hasType ? `: ${this.objectType()}` : ''} = {}`];
  }

  /** The same without defaults, for an overload or a constructor whose defaults are statements. */
  signature(): string[] {
    return this.plan.grouped ? [`dependencies?: ${this.objectType()}`] : this.optionals();
  }

  /** `if (x === undefined) x = …` for each dependency. */
  defaultStatements(): string[] {
    const { semicolon, indent } = this.source.style;
    const depth = this.source.indentAt(this.plan.node.facts.start) + indent;
    return this.plan.dependencies.map((dependency) => {
      const test = `if (${dependency.name} === undefined)`;
      const assignment = this.assigned(dependency.name, dependency) + semicolon;
      const inline = `${test} ${assignment}`;
      return this.source.fits(depth + inline) ? inline : `${test} {\n${indent}${indented(assignment, indent)}\n}`;
    });
  }

  /** The new parameters, each as `name?: Type`. */
  optionals(): string[] {
    const { forwarded, dependencies } = this.plan;
    return [...forwarded, ...dependencies].map(({ name, type }) => this.plain({ name, type, optional: true }));
  }

  /** The return type of a factory, in a file that writes one for every function. */
  private habitualResult(dependency: Dependency): PlacedType | undefined {
    const { sites, owner } = dependency;
    if (!this.isTypeScript || isAnnotated(dependency) || this.plan.groupType) return undefined;
    if (!writesReturnTypes(parsedFile(this.graph.project, owner.module.path))) return undefined;
    return writable(this.graph, sites[0].kind.default.functionReturnType?.(dependency), owner.module);
  }

  /** The type of the one object that holds the new parameters, written out. */
  literalType(): string {
    return braces(this.source, this.optionals(), ROOM_FOR_A_TYPE, '', ';');
  }

  private objectType(): string {
    return this.plan.groupType?.name ?? this.literalType();
  }

  private withDefault(dependency: Dependency): string {
    const { name, replacesField, stored, type } = dependency;
    let modifiers = stored?.asProperty ? 'private readonly ' : '';
    if (replacesField) {
      const { accessibility, readonly } = replacesField;
      modifiers = `${accessibility ? `${accessibility} ` : readonly ? '' : 'public '}${readonly ? 'readonly ' : ''}`;
    }
    return this.assigned(`${modifiers}${name}${isAnnotated(dependency) ? this.annotation(type) : ''}`, dependency);
  }

  private assigned(head: string, dependency: Dependency): string {
    return `${head} = ${this.defaults.get(dependency)}`;
  }

  private writeAlias({ source, property, ...span }: Alias): void {
    const holder =
      typeof source === 'string' ? undefined : this.plan.dependencies.find((it) => it.sites.includes(source));
    const name =
      typeof source === 'string' ? source : present(holder, 'the parameter that an argument stands for').name;
    if (property) this.source.replace(property, property.key === name ? name : `${property.key}: ${name}`);
    else this.source.replace(span, name);
  }

  private writeDefault(dependency: Dependency): string {
    const { sites, factory, owner, renaming } = dependency;
    const { source } = this;
    const [site] = sites;
    const { facts } = site;
    for (const alias of site.aliases ?? []) this.writeAlias(alias);
    if (!factory) return renaming?.to ?? source.lifted(facts);
    const { form, parameters, typeParameters } = factory;
    const dots = form === 'rest' ? '...' : '';
    const { code: body, type: resultType } = site.kind.default.functionResult(source, sites, factory);
    // An annotation on the parameter types the function's own parameters too. They are still typed in place for a
    // package's class, as wiring copies the function and could not find those types again.
    const isInGroupType = this.plan.groupType !== undefined && (site.target?.kind === 'class' || form === 'rest');
    const isTypedOutside = !typeParameters && (this.plan.grouped ? isInGroupType : mayInferHiddenType(dependency));
    const list = parameters.map((it) => dots + (isTypedOutside ? it.name : this.plain(it))).join(', ');
    const load = facts.lazyLoad ? [source.lifted(facts.lazyLoad)] : [];
    const block = `{${onLines([...load, `return ${body}${source.style.semicolon}`], source.style.indent)}\n}`;
    if (owner.module.facts.syntax === 'es5') {
      const space = /\bfunction\(/.test(source.text) ? '' : ' ';
      return `function${space}(${list}) ${block}`;
    }
    const generics = typeParameters ? this.types.spell(typeParameters) : '';
    // In a .tsx file `<T>(` would begin an element.
    const ownTypes = generics.replace(/^<(\w+)>$/, /\.([mc]ts|tsx)$/.test(owner.module.path) ? '<$1,>' : '$&');
    const result = this.annotation(resultType ?? this.habitualResult(dependency));
    const isBare = source.style.bareArrowParameter && /^[\w$]+$/.test(list) && !result && !ownTypes;
    return `${ownTypes}${isBare ? list : `(${list})`}${result} => ${facts.lazyLoad || source.style.arrowsHaveBodies ? block : body}`;
  }
}
