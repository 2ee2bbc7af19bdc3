import type * as t from '@babel/types';

export interface Span {
  start: number;
  end: number;
}

export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type Call = t.CallExpression | t.OptionalCallExpression;
export type InlineFunction = t.FunctionExpression | t.ArrowFunctionExpression;

export const startOf = (node: t.Node | t.Comment): number => node.start ?? 0;
export const endOf = (node: t.Node | t.Comment): number => node.end ?? 0;
export const spanOf = (node: t.Node | t.Comment): Span => ({ start: startOf(node), end: endOf(node) });
export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
export const lineOf = (node: t.Node | t.Comment): number => node.loc?.start.line ?? 1;
export const isCapitalised = (name: string | null | undefined): name is string => !!name && /^[_$]*[A-Z]/.test(name);

export const isMember = (node: t.Node | undefined): node is Member =>
  node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';
export const isCall = (node: t.Node | undefined): node is Call =>
  node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';
export const isInlineFunction = (node: t.Node | null | undefined): node is InlineFunction =>
  node?.type === 'FunctionExpression' || node?.type === 'ArrowFunctionExpression';
export const isNamed = (node: t.Node | null | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name;

type TypeWrapper =
  | t.TSAsExpression
  | t.TSSatisfiesExpression
  | t.TSNonNullExpression
  | t.TSTypeAssertion
  | t.TSInstantiationExpression
  | t.TypeCastExpression;

export function isTypeWrapper(node: t.Node): node is TypeWrapper {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return true;
    default:
      return false;
  }
}

export function unwrap(node: t.Node): t.Node {
  while (isTypeWrapper(node)) node = node.expression;
  return node;
}

export function stringOf(node: t.Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0]?.value.cooked;
  return undefined;
}

/** The name of a property, or null if only running the code would tell. */
export function keyName(key: t.Node, computed: boolean | null | undefined): string | null {
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  if (key.type === 'Identifier') return computed ? null : key.name;
  return stringOf(key) ?? null;
}

export const memberName = (node: Member): string | null => keyName(node.property, node.computed);

/** `b` for both `b` and `a.b`. */
export function lastName(node: t.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return isMember(node) ? (memberName(node) ?? undefined) : undefined;
}

/** Whether the node is exactly `object.name`. */
export const isPath = (node: t.Node, object: string, name: string): boolean =>
  isMember(node) && isNamed(node.object, object) && memberName(node) === name;

export const isNullish = (node: t.Node): boolean =>
  node.type === 'NullLiteral' ||
  isNamed(node, 'undefined') ||
  (node.type === 'UnaryExpression' && node.operator === 'void');

export function isPrimitiveLiteral(node: t.Node): boolean {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'BigIntLiteral':
    case 'NullLiteral':
      return true;
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'UnaryExpression':
      return isPrimitiveLiteral(node.argument);
    case 'BinaryExpression':
      return isPrimitiveLiteral(node.right) && isPrimitiveLiteral(node.left);
    default:
      return isNamed(node, 'undefined');
  }
}

/** A primitive, or an object or array made only of such. */
export function isClosedLiteral(node: t.Node): boolean {
  if (node.type === 'ArrayExpression') return node.elements.every((element) => !element || isClosedLiteral(element));
  if (node.type !== 'ObjectExpression') return isPrimitiveLiteral(node);
  return node.properties.every((it) => it.type === 'ObjectProperty' && !it.computed && isClosedLiteral(it.value));
}

/** Offset of the next `character` from `offset`, passing over comments. Nothing else may lie between. */
export function findToken(text: string, character: string, offset: number): number {
  for (let at = offset; at < text.length; at++) {
    if (text[at] === character) return at;
    if (text[at] !== '/') continue;
    if (text[at + 1] === '*') at = text.indexOf('*/', at + 2) + 1;
    else if (text[at + 1] === '/') while (at < text.length && text[at] !== '\n' && text[at] !== '\r') at++;
  }
  return text.length;
}

/** The parentheses around the parameters. */
export function parenthesesOf(
  text: string,
  node: Exclude<t.Function, t.ArrowFunctionExpression> | t.TSDeclareMethod,
): Span {
  const head = node.typeParameters ?? ('key' in node ? node.key : node.id);
  const start = findToken(text, '(', head ? endOf(head) : startOf(node));
  const last = node.params.at(-1);
  return { start, end: findToken(text, ')', last ? endOf(last) : start) + 1 };
}

export function forEachChild(node: t.Node, visit: (child: t.Node) => void): void {
  for (const child of Object.values(node) as unknown[]) {
    if (typeof child !== 'object' || child === null || child === node.loc) continue;
    if (!Array.isArray(child)) {
      if ('type' in child) visit(child as t.Node);
    } else for (const item of child as (t.Node | null)[]) if (item?.type) visit(item);
  }
}

export function someNode(node: t.Node, matches: (node: t.Node) => boolean): boolean {
  let found = matches(node);
  forEachChild(node, (child) => (found ||= someNode(child, matches)));
  return found;
}

export const nameOfExport = (node: t.Identifier | t.StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value;

/** What a function returns, if that is all it does. */
export function soleResult({ body }: t.Function): t.Expression | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [statement, ...others] = body.body;
  return statement?.type === 'ReturnStatement' && others.length === 0 ? (statement.argument ?? undefined) : undefined;
}
