// Facts do not tell `process.env.HOSTS.split()` from `(process.env.HOSTS ?? '').split()`, so the tree is asked.
import type * as t from '@babel/types';
import {
  endOf,
  isCall,
  isMember,
  isNullish,
  keyName,
  lastName,
  memberName,
  startOf,
  unwrap,
} from '../../../project/syntax';
import type { Span } from '../../../facts/types';
import { append } from '../../../project/helpers/collections';
import { isVariable, walk } from '../../../source/tree';

/** A variable is labelled by its name, and these keep members and the results of calls apart from it. */
export const memberLabel = (name: string | null): string => `.${name ?? ''}`;
export const resultLabel = (callee: string): string => `${callee}()`;
export const ANY_RESULT = resultLabel('');

/** The labels of what a file uses, in at least one place, without having tested that it is there. */
export interface UncheckedNames {
  used: ReadonlySet<string>;
  /** Those of them whose members are read there, which throws for `undefined`. */
  opened: ReadonlySet<string>;
  /** What it sets only on some paths, or to something that may be nothing. Facts show only the other case. */
  optional: ReadonlySet<string>;
}

function labelOf(wrapped: t.Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier') return node.name;
  if (isMember(node)) return memberLabel(memberName(node));
  return isCall(node) ? resultLabel(lastName(unwrap(node.callee)) ?? '') : undefined;
}

/** `a` and `b.c` in `!a || typeof b.c === 'string'`. */
function subjectsOf(test: t.Node): t.Node[] {
  const subjects: t.Node[] = [];
  const pending = [test];
  for (const node of pending) {
    if (node.type === 'UnaryExpression') pending.push(node.argument);
    else if (node.type === 'LogicalExpression' || node.type === 'BinaryExpression') pending.push(node.left, node.right);
    else subjects.push(node);
  }
  return subjects;
}

function leavesFunction(statement: t.Statement): boolean {
  const last = statement.type === 'BlockStatement' ? statement.body.at(-1) : statement;
  return last?.type === 'ReturnStatement' || last?.type === 'ThrowStatement';
}

/** What the node tests, and the code that can rely on the test. */
function testIn(node: t.Node, parent: t.Node | undefined): [subjects: t.Node[], covers: Span] | undefined {
  const own = { start: startOf(node), end: endOf(node) };
  switch (node.type) {
    case 'IfStatement':
      return [subjectsOf(node.test), parent && leavesFunction(node.consequent) ? { ...own, end: endOf(parent) } : own];
    case 'ConditionalExpression':
      return [subjectsOf(node.test), own];
    case 'LogicalExpression':
      return [subjectsOf(node.left), own];
    case 'OptionalMemberExpression':
      return node.optional ? [[node.object], own] : undefined;
    case 'UnaryExpression':
      return node.operator === 'typeof' ? [[node.argument], own] : undefined;
    default:
      return undefined;
  }
}

/** The part of the node that must not be `undefined`. */
function openedBy(node: t.Node, parent: t.Node | undefined): t.Node | null | undefined {
  if (isMember(node)) return node.object;
  if (isCall(node) || node.type === 'NewExpression') return node.callee;
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') return node.superClass;
  if (node.type === 'BinaryExpression') return node.operator === 'in' ? node.right : undefined;
  if (node.type === 'ForOfStatement') return node.right;
  if (node.type === 'SpreadElement') return parent?.type === 'ObjectExpression' ? undefined : node.argument;
  return node.type === 'VariableDeclarator' && node.id.type.endsWith('Pattern') ? node.init : undefined;
}

function usedLabelOf(node: t.Node, parent: t.Node | undefined): string | undefined {
  if (node.type === 'ObjectProperty' && parent?.type === 'ObjectPattern')
    return node.value.type === 'AssignmentPattern' ? undefined : memberLabel(keyName(node.key, node.computed));
  if (node.type !== 'Identifier') return labelOf(node);
  const isDeclared = parent?.type === 'VariableDeclarator' && parent.id === node;
  return isVariable(node, parent) && !isDeclared ? node.name : undefined;
}

function mayBeNothing(wrapped: t.Node | null | undefined): boolean {
  const node = wrapped && unwrap(wrapped);
  if (!node || isNullish(node) || node.type.startsWith('Optional')) return true;
  if (node.type === 'ConditionalExpression') return mayBeNothing(node.consequent) || mayBeNothing(node.alternate);
  return node.type === 'LogicalExpression' && (node.operator === '&&' || mayBeNothing(node.right));
}

/** The label of what the node sets, if that may end up as nothing. */
function optionalLabelOf(node: t.Node, parent: t.Node | undefined, isInBranch: boolean): string | undefined {
  switch (node.type) {
    case 'VariableDeclarator':
      // The variable of `for (const item of list)` has no initialiser either.
      return (node.init || (parent as t.VariableDeclaration).kind !== 'const') && mayBeNothing(node.init)
        ? labelOf(node.id)
        : undefined;
    case 'AssignmentExpression':
      return (isInBranch && isMember(node.left)) || mayBeNothing(node.right) ? labelOf(node.left) : undefined;
    case 'ObjectProperty':
    case 'ClassProperty':
      return node.value && mayBeNothing(node.value) ? memberLabel(keyName(node.key, node.computed)) : undefined;
    case 'ReturnStatement':
      return node.argument && mayBeNothing(node.argument) ? ANY_RESULT : undefined;
    case 'ArrowFunctionExpression':
      return mayBeNothing(node.body) ? ANY_RESULT : undefined;
    default:
      return parent?.type === 'ArrayPattern' ? labelOf(node) : undefined;
  }
}

export function uncheckedNamesIn(program: t.Program): UncheckedNames {
  const [used, opened, optional] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let endOfBranch = -1;
  // A test is met before all that it covers, as it holds that code or stands above it.
  const tests = new Map<string, Span[]>();
  const note = (into: Set<string>, label: string | undefined, node: t.Node): void => {
    if (label === undefined || into.has(label)) return;
    if (!tests.get(label)?.some((span) => span.start <= startOf(node) && startOf(node) < span.end)) into.add(label);
  };
  walk(program, (node, parent) => {
    const [subjects = [], covers] = testIn(node, parent) ?? [];
    for (const label of subjects.flatMap((it) => labelOf(it) ?? [])) if (covers) append(tests, label, covers);
    const object = openedBy(node, parent);
    if (object) note(opened, labelOf(object), object);
    const label = usedLabelOf(node, parent);
    note(used, label, node);
    // `smtp` in `const { smtp: { host } } = settings`
    if (node.type === 'ObjectProperty' && node.value.type.endsWith('Pattern')) note(opened, label, node);
    if (node.type === 'IfStatement' || node.type === 'SwitchStatement')
      endOfBranch = Math.max(endOfBranch, endOf(node));
    const unsure = optionalLabelOf(node, parent, startOf(node) < endOfBranch);
    if (unsure !== undefined) optional.add(unsure);
  });
  return { used, opened, optional };
}
