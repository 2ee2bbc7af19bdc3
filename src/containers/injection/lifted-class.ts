import type * as t from '@babel/types';
import type { ClassNode } from '../../graph/types';
import type { ClassPlan, Dependency } from '../../lift/types';
import { plainName, textOf, type SourceModule } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';
import { toCode } from '../../wire/code/to-code';
import type { Code } from '../../wire/code/code';
import { namesBoundBy } from '../../source/scope';
import { constructorOf, partsOfParameter, type ParameterNode } from '../../facts/parameters';
import { classIn } from '../reading/sources';
import type { Consumer } from './injector';
import { someNode } from '../../project/syntax';

/** A class as `lift` would write it, with a parameter and a default for each dependency of any kind. */
export interface LiftedClass<Own extends Consumer = Consumer> {
  node: ClassNode;
  plan: ClassPlan;
  consumer: Own;
  /** The text that the nodes below are in. */
  source: SourceModule;
  declaration: t.Class;
  method: t.ClassMethod;
  /** It keeps its own text, and the lifted one only shows its defaults. */
  asksInPlace: boolean;
  keepsDefaults: boolean;
  dependencies: LiftedDependency<Own>[];
}

export interface LiftedDependency<Own extends Consumer = Consumer> {
  owner: LiftedClass<Own>;
  dependency: Dependency;
  parameter: ParameterNode;
  /** The parameter's name with its annotation. */
  target: t.Node;
  annotation: t.TSType | undefined;
  /** The default: the value itself, or a function that gives it. */
  fallback: t.Expression;
  /** Undefined if it cannot be written. */
  type: string | undefined;
}

export function liftedClass<Own extends Consumer>(
  plan: ClassPlan,
  consumer: Own,
  source: SourceModule,
  asksInPlace: boolean,
): LiftedClass<Own> {
  const { node } = plan;
  const declaration = classIn(source, node);
  const method = constructorOf(declaration);
  if (!declaration || !method) throw new Error(`${node.id} has no constructor after it was lifted`);
  const { keepsDefaults } = consumer;
  const lifted = { node, plan, consumer, source, declaration, method, asksInPlace, keepsDefaults };
  const owner: LiftedClass<Own> = { ...lifted, dependencies: [] };
  const byName = new Map(method.params.map((it) => [plainName(partsOfParameter(it).target), it]));
  owner.dependencies = plan.dependencies.map((dependency) => {
    const parameter = byName.get(dependency.name);
    const { target, type: annotation, fallback } = parameter ? partsOfParameter(parameter) : {};
    if (!parameter || !target || !fallback) throw new Error(`${node.id} has no default for ${dependency.name}`);
    const type = annotation ? textOf(source, annotation) : typeOfDefault(source, dependency, fallback);
    return { owner, dependency, parameter, target, annotation, fallback, type };
  });
  // Only its default gives such a parameter a type.
  owner.keepsDefaults ||= source.typescript && owner.dependencies.some(({ type }) => type === undefined);
  return owner;
}

function typeOfDefault(source: SourceModule, dependency: Dependency, fallback: t.Expression): string | undefined {
  const { sites, factory, type } = dependency;
  const [site] = sites;
  // Only the names that the file has already can be used, as `lift` imports none for a type that it does not write.
  const isInScope = type?.needs.every(({ module }) => module === site.owner.module);
  const value = (dependency.renaming ? type : site.kind.default.valueType(site))?.text;
  if (fallback.type !== 'ArrowFunctionExpression' || !factory) return value ?? (isInScope ? type?.text : undefined);
  if (factory.typeParameters && !fallback.returnType) return type?.text;
  const result = fallback.returnType ? textOf(source, fallback.returnType).replace(/^:\s*/, '') : value;
  const isTyped = fallback.params.every((it) => 'typeAnnotation' in it && it.typeAnnotation);
  const generic = fallback.typeParameters ? textOf(source, fallback.typeParameters) : '';
  const list = fallback.params.map((it) => textOf(source, it)).join(', ');
  return isTyped && result ? `${generic}(${list}) => ${result}` : undefined;
}

/** The default as code. Outside its parameter, a function needs the types that the annotation gave it there. */
export function copyDefault({ owner, fallback, annotation }: LiftedDependency, free: (name: string) => Code): Code {
  const own: t.Node[] = fallback.type === 'ArrowFunctionExpression' ? fallback.params : [];
  const declared = annotation?.type === 'TSFunctionType' ? annotation.parameters : [];
  return toCode(owner.source, fallback, {
    free,
    replace(node, copy) {
      const typed = 'typeAnnotation' in node && node.typeAnnotation ? undefined : declared[own.indexOf(node)];
      return typed && copy(typed);
    },
  });
}

/** The names that a default takes from around it. */
export function freeNamesOf(item: LiftedDependency): Set<string> {
  const names = new Set<string>();
  copyDefault(item, (name) => (names.add(name), []));
  return names;
}

/** Whether the default can be evaluated outside its constructor. */
export function standsAlone(item: LiftedDependency): boolean {
  const { method, declaration } = item.owner;
  const local = new Set([
    ...method.params.flatMap((it) => plainName(partsOfParameter(it).target) ?? []),
    ...namesBoundBy(declaration),
  ]);
  const usesThis = someNode(item.fallback, ({ type }) => type === 'ThisExpression' || type === 'PrivateName');
  return !usesThis && ![...freeNamesOf(item)].some((name) => local.has(name));
}

/** The places in the constructor's body that read a new parameter. */
export function readsOf({ owner, dependency }: LiftedDependency): { node: t.Identifier; parent: t.Node | undefined }[] {
  const reads: { node: t.Identifier; parent: t.Node | undefined }[] = [];
  walk(owner.method.body, (node, parent) => {
    if (isVariable(node, parent) && node.name === dependency.name) reads.push({ node, parent });
  });
  return reads;
}
