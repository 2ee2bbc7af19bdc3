import type * as t from '@babel/types';

// How a parameter is written. The facts, and the stages that edit constructors, all read it through these.

export type ParameterNode = t.ClassMethod['params'][number];

export function constructorOf(node: t.Class | undefined): t.ClassMethod | undefined {
  return node?.body.body.find((it): it is t.ClassMethod => it.type === 'ClassMethod' && it.kind === 'constructor');
}

/** The parameter's name with its annotation, and its default. */
export function partsOfParameter(parameter: t.Node): {
  target: t.Node;
  type?: t.TSType;
  fallback?: t.Expression;
} {
  const inner = parameter.type === 'TSParameterProperty' ? parameter.parameter : parameter;
  const target = inner.type === 'AssignmentPattern' ? inner.left : inner;
  return {
    target,
    type: declaredTypeOf(target),
    fallback: inner.type === 'AssignmentPattern' ? inner.right : undefined,
  };
}

/** The name or pattern that it binds, without the dots of a rest parameter. */
export function patternOf(parameter: t.Node): t.Node {
  return parameter.type === 'RestElement' ? parameter.argument : partsOfParameter(parameter).target;
}

/** In TypeScript or Flow. */
export function annotationOf(parameter: t.Node): t.Node | undefined {
  const { target } = partsOfParameter(parameter);
  return ('typeAnnotation' in target && target.typeAnnotation) || undefined;
}

export function decoratorsOf(parameter: t.Node): t.Decorator[] {
  const holders = new Set([parameter, partsOfParameter(parameter).target]);
  return [...holders].flatMap((it) => ('decorators' in it && it.decorators) || []);
}

export function declaredTypeOf(node: t.Node): t.TSType | undefined {
  const annotation = 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  return annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
}
