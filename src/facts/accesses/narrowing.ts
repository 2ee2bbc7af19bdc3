// `if (process.env.URL) connect(process.env.URL)`: the compiler carries a test of a property over to its later uses,
// which it does not do for calls.
import type * as t from '@babel/types';
import { withConversions } from './env-expression';
import {
  endOf,
  forEachChild,
  isCall,
  isMember,
  isTypeWrapper,
  lastName,
  memberName,
  startOf,
} from '../../project/syntax';
import type { Walk } from '../walk/walk';

/** A node, after the nodes around it. */
type Path = readonly t.Node[];

const COMPARES = /^([!=]==?|instanceof)$/;
const TAKES_ANYTHING = /^(Number|String|Boolean|stringify|log|info|warn|error|debug)$/;

const isOwnFlow = (node: t.Node): boolean => 'params' in node || /^Class\w*Property$|^StaticBlock$/.test(node.type);

function referenceOf(node: t.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  const [object, name] = isMember(node) ? [referenceOf(node.object), memberName(node)] : [];
  return object && name ? `${object}.${name}` : undefined;
}

function usesOf(walk: Walk, reference: t.Node): Path[] {
  const wanted = referenceOf(reference);
  const at = walk.path.findLastIndex(isOwnFlow);
  const uses: Path[] = [];
  const path = walk.path.slice(0, at + 1);
  const visit = (node: t.Node): void => {
    if (isOwnFlow(node)) return;
    path.push(node);
    if (node.type === reference.type || (isMember(node) && isMember(reference))) {
      if (referenceOf(node) === wanted) uses.push([...path]);
    }
    forEachChild(node, visit);
    path.pop();
  };
  const flow = walk.path[at];
  if (wanted !== undefined && flow) forEachChild(flow, visit);
  return uses;
}

/** Whether the use is a test or an assignment, after which more is known of the reference. */
function narrows(path: Path): boolean {
  for (let at = path.length - 1; at > 0; at--) {
    const [parent, node] = path.slice(at - 1, at + 1) as [t.Node, t.Node];
    if (parent.type === 'AssignmentExpression') return parent.left === node;
    if (parent.type === 'SwitchStatement') return true;
    if ('test' in parent) return parent.test === node;
    if (isCall(parent) && parent.callee !== node)
      return /^(assert|invariant$|ok$|is[A-Z])/.test(lastName(parent.callee) ?? '');
    if (parent.type === 'LogicalExpression') {
      const isPlainDefault = parent.operator !== '&&' && at === path.length - 1;
      if (parent.left === node && !isPlainDefault) return true;
    } else if (!isQuestion(parent) && parent.type !== 'OptionalMemberExpression') return false;
  }
  return false;
}

const isQuestion = (node: t.Node): boolean =>
  node.type === 'UnaryExpression' || (node.type === 'BinaryExpression' && COMPARES.test(node.operator));

/** Whether the use might not compile with the reference's declared type. */
function needsNarrowing(path: Path): boolean {
  const [parent, node] = path.slice(-2) as [t.Node, t.Node];
  if (isQuestion(parent) || isTypeWrapper(parent) || parent.type === 'TemplateLiteral') return false;
  if (parent.type === 'LogicalExpression' || parent.type === 'AssignmentExpression') return parent.left !== node;
  if (parent.type === 'OptionalMemberExpression') return !parent.optional;
  if (isCall(parent)) return !TAKES_ANYTHING.test(lastName(parent.callee) ?? '');
  return !('test' in parent && parent.test === node);
}

/**
 * Where the uses of a reference start that depend on each other: the tests of it in the current function, and the
 * uses that rely on one. Undefined unless this use is among them.
 */
export function narrowedWith(walk: Walk, reference: t.Node): number[] | undefined {
  const uses = usesOf(walk, reference);
  if (uses.length < 2) return undefined;
  const startOfUse = (path: Path): number => startOf(path.at(-1) ?? reference);
  const tests = uses.filter(narrows);
  // In `LIST ? LIST.split(',') : []` the test and the use move as one.
  const reach = Math.min(...tests.map((path) => endOf(withConversions(walk, path) ?? reference)));
  const relying = uses.filter((path) => startOfUse(path) >= reach && needsNarrowing(path));
  const last = Math.max(...relying.map(startOfUse));
  const starts = [...new Set([...tests, ...relying].map(startOfUse))].filter((start) => start <= last);
  return starts.includes(startOf(reference)) ? starts : undefined;
}
