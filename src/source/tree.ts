import type * as t from '@babel/types';
import { endOf, forEachChild, startOf } from '../project/syntax';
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

/** The root and all that is inside it, in source order. What is inside a node counts only if the search `enters` it. */
export function nodesIn(root: t.Node, enters: (node: t.Node) => boolean = () => true): t.Node[] {
  const nodes: t.Node[] = [];
  walk(root, (node) => {
    nodes.push(node);
    return enters(node);
  });
  return nodes;
}

/** The identifiers in the root that name a variable, whether they use or declare it. */
export function variablesIn(root: t.Node, enters: (node: t.Node) => boolean = () => true): t.Identifier[] {
  const variables: t.Identifier[] = [];
  walk(root, (node, parent) => {
    if (isVariable(node, parent)) variables.push(node);
    return enters(node);
  });
  return variables;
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

export type CallOrNew = t.CallExpression | t.NewExpression;

export const isCallOrNew = (node: t.Node | undefined): node is CallOrNew =>
  node?.type === 'CallExpression' || node?.type === 'NewExpression';

/** None unless the node is a call. */
export const callArguments = (node: t.Node | undefined): t.Node[] =>
  node?.type === 'CallExpression' ? node.arguments : [];

export const isLoop = ({ type }: t.Node): boolean => /^(For|While|DoWhile)/.test(type);

export const isSpread = ({ type }: t.Node): boolean => type === 'SpreadElement' || type === 'RestElement';

/** The value of `key: value`, or else the method or spread itself. */
export const valueOfMember = (member: t.Node): t.Node => (member.type === 'ObjectProperty' ? member.value : member);

/** Whether it is declared `private` or `protected`. */
export const isHiddenMember = (node: t.Node): boolean =>
  'accessibility' in node && !!node.accessibility && node.accessibility !== 'public';

export function isFunction(node: t.Node): node is t.Function {
  return 'params' in node && 'body' in node;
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
export const variableNames = (root: t.Node): Set<string> => new Set(variablesIn(root).map(({ name }) => name));
