import type * as t from '@babel/types';
import { endOf, forEachChild, startOf } from '../facts/syntax';
import { firstIndexWhere } from '../project/helpers/collections';

export function childrenOf(node: t.Node): t.Node[] {
  const children: t.Node[] = [];
  forEachChild(node, (child) => children.push(child));
  return children.sort((a, b) => startOf(a) - startOf(b));
}

/** Visits in source order; returning false skips what is inside the node. */
export function walk(root: t.Node, visit: (node: t.Node, parent: t.Node | undefined) => boolean | void): void {
  const pending: [t.Node, t.Node | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    if (visit(node, parent) === false) continue;
    for (const child of childrenOf(node).reverse()) pending.push([child, node]);
  }
}

export const holds = (outer: t.Node, inner: t.Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

export const holdsOffset = (node: t.Node, offset: number): boolean => startOf(node) <= offset && offset < endOf(node);

/** The nodes that hold the offset, outermost first. */
export function pathTo(root: t.Node, offset: number): t.Node[] {
  const path: t.Node[] = [];
  for (let node: t.Node | undefined = root; node;) {
    path.push(node);
    // A file can have thousands of statements.
    const body: t.Node[] = node.type === 'Program' ? node.body : [];
    const next = firstIndexWhere(body, (statement) => startOf(statement) > offset);
    const candidates: t.Node[] = next > 0 ? body.slice(next - 1, next) : childrenOf(node);
    node = candidates.findLast((child) => holdsOffset(child, offset));
  }
  return path;
}

/** False for the names of properties, members and labels. */
export function isVariable(node: t.Node, parent: t.Node | undefined): node is t.Identifier {
  if (node.type !== 'Identifier') return false;
  if (!parent) return true;
  const isComputed = 'computed' in parent && parent.computed === true;
  if ('key' in parent && parent.key === node) return isComputed;
  if ('property' in parent && parent.property === node) return isComputed;
  if ('label' in parent && parent.label === node) return false;
  if (parent.type === 'TSImportType') return false;
  return parent.type !== 'PrivateName' && !(parent.type === 'TSQualifiedName' && parent.right === node);
}

export type PlainFunction = t.ArrowFunctionExpression | t.FunctionExpression;

export function isPlainFunction(node: t.Node | null | undefined): node is PlainFunction {
  return node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression';
}

export function isFunction(node: t.Node): node is t.Function {
  return 'params' in node && 'body' in node;
}

/** What a function returns, if that is all it does. */
export function soleResult({ body }: t.Function): t.Expression | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [statement, ...others] = body.body;
  return statement?.type === 'ReturnStatement' && others.length === 0 ? (statement.argument ?? undefined) : undefined;
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

/** `a` in `a.b.C`. */
export function firstName(callee: t.Node): string {
  if (callee.type === 'MemberExpression') return firstName(callee.object);
  return callee.type === 'Identifier' ? callee.name : '';
}

/** Every name that is used as a variable, at any depth. */
export function variableNames(root: t.Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node, parent) => void (isVariable(node, parent) && names.add(node.name)));
  return names;
}
