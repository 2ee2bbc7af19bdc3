import type { ConstructorFacts, SuperCall } from '../../facts/class-types';
import type { Graph } from '../../graph/graph';
import type { Span } from '../../project/syntax';
import { Block } from '../../source/blocks';
import { declarationOfType } from '../../source/dependency-types';
import { withoutBorrowedSemicolon } from '../../source/lines';
import { appendParameters, appendToList, braces, parameterList } from '../../source/lists';
import { Names } from '../../source/names';
import { indented, onLines, type Source } from '../../source/source-file';
import { hasDefaultsInBody } from '../class-planner';
import { bindingsIn, type MethodBinding } from '../safety/bindings';
import { callOfBase } from '../safety/storage';
import { staticFactoriesOf } from '../signature/static-factories';
import type { ClassPlan } from '../types';
import { placesIn } from './class-layout';
import { extendComment, newComment } from './jsdoc';
import { MemberWriter } from './members';
import { extendStaticFactory, rewriteAsArrow } from './methods';
import { omittedArguments, ParameterWriter } from './parameters';
import { rewriteSites } from './sites';
import type { TypeImports } from './type-imports';

/** Makes the edits of one class's plan. */
class ClassRewrite {
  private readonly parameters: ParameterWriter;
  private readonly members: MemberWriter;
  private readonly bindings: MethodBinding[];

  constructor(
    private readonly graph: Graph,
    private readonly source: Source,
    types: TypeImports,
    private readonly plan: ClassPlan,
  ) {
    this.parameters = new ParameterWriter(graph, source, types, plan);
    this.bindings = bindingsIn(graph, plan);
    this.members = new MemberWriter(source, plan, this.parameters, this.bindings);
  }

  run(): void {
    const { source, plan } = this;
    const { facts } = plan.node;
    const own = facts.ownConstructor;
    rewriteSites(source, plan.dependencies);
    // A parameter takes the place of these, so what was just written in them is not needed.
    for (const { replacesField } of plan.dependencies) if (replacesField) source.discard(replacesField);
    if (plan.groupType) source.add([declarationOfType(plan.groupType, this.parameters.optionals(), source.style)]);
    if (own) this.extendConstructor(own);
    if (facts.form !== 'class') return;
    for (const factory of staticFactoriesOf(this.graph, plan.node))
      extendStaticFactory(source, plan, this.parameters, factory);

    const body = new Block(source, { start: facts.bodyStart - 1, end: facts.end }, true);
    const { constructorAt, fieldsAt } = placesIn(this.graph, plan.node);
    const constructor = own ? undefined : this.newConstructor(body.indent, body.isInlineAt(constructorAt));
    const declarations = this.members.declarations();
    const refilled = [...(constructor ? [constructorAt] : []), ...(declarations.length > 0 ? [fieldsAt] : [])];
    body.remove(this.members.trimFields(), refilled);
    body.add(constructorAt, fieldsAt === constructorAt ? declarations : [], constructor);
    if (fieldsAt !== constructorAt) body.add(fieldsAt, declarations);
    for (const { arrow } of this.bindings) if (arrow) rewriteAsArrow(source, arrow);
  }

  /** What `super(…)` gains after the `given` arguments that it has. */
  private argumentsForBase(given: number, indent: string): string[] {
    const { passedToBase, base } = this.plan;
    if (passedToBase.length === 0) return [];
    const members = passedToBase.map(({ name, nameInBase }) => (name === nameInBase ? name : `${nameInBase}: ${name}`));
    const passed =
      base.grouped && passedToBase.every((it) => it.nameInBase !== undefined)
        ? [braces(this.source, members, `${indent}super(${' '.repeat(given * 10)}`, ');')]
        : passedToBase.map((it) => it.name);
    return [...omittedArguments((base.declared?.length ?? 0) - given), ...passed];
  }

  private allArgumentsForBase(indent: string): string[] {
    const repeated = this.plan.repeated?.map((it) => it.name) ?? [];
    return [...repeated, ...this.argumentsForBase(repeated.length, indent)];
  }

  private allParameters(): string[] {
    return [...(this.plan.repeated ?? []).map((it) => this.parameters.plain(it)), ...this.parameters.added()];
  }

  private newConstructor(indent: string, isInline: boolean): string {
    const { source, plan } = this;
    const { style } = source;
    const inner = indent + style.indent;
    const call =
      plan.node.base === undefined ? [] : [`super(${this.allArgumentsForBase(inner).join(', ')})${style.semicolon}`];
    const statements = [...call, ...this.members.statements(inner)];
    const head = `${plan.base.isProtected ? 'protected ' : ''}constructor${style.afterName}`;
    const parameters = this.allParameters();
    if (isInline) {
      const body = statements.map((it) => ` ${it.replace(/;?$/, ';')}`).join('');
      return `${newComment(source, plan)}${head}(${parameters.join(', ')}) {${body}${body && ' '}}`;
    }
    const body = statements.length === 0 ? '{}' : `{${onLines(statements, style.indent)}\n}`;
    return `${newComment(source, plan)}${head}${parameterList(source, parameters, indent + head)} ${body}`;
  }

  private extendConstructor(own: ConstructorFacts): void {
    const { source, plan } = this;
    const { node } = plan;
    const body = new Block(source, own.body);
    const call = callOfBase(this.graph, node);
    this.document(own);
    this.extendSignatures(own);
    if (call) this.extendBaseCall(call, body.indent);

    const top =
      own.prologueEnd === undefined
        ? own.body.start + 1
        : withoutBorrowedSemicolon(source.text, { start: own.body.start, end: own.prologueEnd }).end;
    const afterSuper =
      node.facts.form === 'class' && call?.statement ? withoutBorrowedSemicolon(source.text, call.statement).end : top;
    const defaults = hasDefaultsInBody(node) ? this.parameters.defaultStatements() : [];
    const statements = this.members.statements(body.indent);
    const replaced: Span[] = plan.dependencies.flatMap(({ replacesField, replacesLocal, sites: [site] }) =>
      replacesField || replacesLocal ? (site.facts.statement ?? []) : [],
    );
    for (const statement of replaced) source.discard(statement);
    const isEmptied =
      defaults.length + statements.length === 0 && replaced.length > 0 && this.holdsOnly(own.body, replaced);
    if (isEmptied) return source.replace(own.body, '{}');
    body.remove(replaced, [...(defaults.length > 0 ? [top] : []), ...(statements.length > 0 ? [afterSuper] : [])]);
    if (afterSuper === top) return body.add(top, [...defaults, ...statements]);
    body.add(top, defaults);
    body.add(afterSuper, statements);
  }

  private holdsOnly(body: Span, statements: readonly Span[]): boolean {
    const visible = ({ start, end }: Span): number => this.source.text.slice(start, end).replace(/\s/g, '').length;
    return statements.reduce((sum, it) => sum + visible(it), '{}'.length) === visible(body);
  }

  private document(own: ConstructorFacts): void {
    const { source, plan } = this;
    if (own.doc) return extendComment(source, plan, own.doc);
    const comment = newComment(source, plan);
    const indent = source.indentAt(own.start);
    const start = plan.node.facts.form === 'class' ? own.start : source.lineStart(own.start) + indent.length;
    if (comment) source.insert(start, indented(comment, indent));
  }

  private extendSignatures(own: ConstructorFacts): void {
    const { source, plan, parameters } = this;
    if (plan.repeated) {
      const lead = source.text.slice(source.lineStart(own.parentheses.start), own.parentheses.start);
      const list = parameterList(source, this.allParameters(), lead);
      source.replace(own.parentheses, indented(list, source.indentAt(own.start)));
    } else appendParameters(source, own.parentheses, own.parameters, parameters.added());
    for (const overload of own.overloads) {
      const names = new Names(
        source.text.slice(overload.parentheses.start, overload.parentheses.end).match(/[\w$]+/g) ?? [],
      );
      const unused = own.parameters
        .slice(overload.parameters.length)
        .map((it) => `${names.claim([it.name], 'unused')}?: undefined`);
      appendParameters(source, overload.parentheses, overload.parameters, [...unused, ...parameters.signature()]);
    }
    if (own.guard) {
      const names = [...plan.forwarded, ...plan.dependencies].map((it) => it.name);
      const declared = plan.repeated?.length ?? own.parameters.length;
      const { parentheses, argumentsEnd, count } = own.guard;
      appendToList(source, parentheses, argumentsEnd, [...omittedArguments(declared - count), ...names]);
    }
  }

  private extendBaseCall(call: SuperCall, indent: string): void {
    const { source } = this;
    if (this.plan.repeated) {
      const passed = [...(call.via ? ['this'] : []), ...this.allArgumentsForBase(indent)].join(', ');
      const start =
        call.via === 'apply' ? source.text.lastIndexOf('apply', call.parentheses.start) : call.parentheses.start;
      source.replace(
        { start, end: call.parentheses.end },
        indented(`${call.via === 'apply' ? 'call' : ''}(${passed})`, indent),
      );
    } else if (this.plan.passedToBase.length > 0) {
      appendToList(source, call.parentheses, call.argumentsEnd, this.argumentsForBase(call.count, indent));
    }
  }
}

export function rewriteClass(graph: Graph, source: Source, types: TypeImports, plan: ClassPlan): void {
  new ClassRewrite(graph, source, types, plan).run();
}
