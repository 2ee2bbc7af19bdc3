import type * as t from '@babel/types';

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

export function decoratorsOf(parameter: ParameterNode): t.Decorator[] {
  const holders = new Set([parameter, partsOfParameter(parameter).target]);
  return [...holders].flatMap((it) => ('decorators' in it && it.decorators) || []);
}

export function declaredTypeOf(node: t.Node): t.TSType | undefined {
  const annotation = 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  return annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
}
