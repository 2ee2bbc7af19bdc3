import type * as t from '@babel/types';
import type { SiteUse } from '../class-types';
import {
  isCall,
  isInlineFunction,
  isMember,
  isTypeWrapper,
  keyName,
  lastName,
  memberName,
  someNode,
  spanOf,
  startOf,
  unwrap,
} from '../../project/syntax';
import type { Span } from '../types';
import type { MemberContext, Walk } from '../walk/walk';

type LocalUse = Extract<SiteUse, { kind: 'local' }>;

/** Notes how a local that holds a new instance is used. `path` ends at the parent of its name. */
export function noteUseOfLocal(path: readonly t.Node[], name: t.Identifier, usage: LocalUse): void {
  const parent = path.at(-1);
  const outer = path.at(-2);
  if (isMember(parent) && parent.object === name) {
    if (isCall(outer) && outer.callee === parent) usage.called = true;
    else usage.inspected = true;
  } else if (parent?.type === 'ReturnStatement') usage.returned = true;
  else usage.passed = true;
}

function isOwnObject(walk: Walk, member: MemberContext, node: t.Node): boolean {
  if (node.type === 'Identifier') return walk.scope.find(node.name)?.value === member.self;
  return node.type === 'ThisExpression' && walk.thisValue === member.self;
}

/** Whether the expression reads something that a caller supplies: a parameter, or a member of one. */
function isSupplied(walk: Walk, node: t.Node): boolean {
  const part = unwrap(node);
  if (part.type === 'LogicalExpression') return isSupplied(walk, part.left) || isSupplied(walk, part.right);
  if (isMember(part)) return isSupplied(walk, part.object);
  if (part.type !== 'Identifier') return false;
  const binding = walk.scope.find(part.name);
  if (binding?.parameter !== undefined) return true;
  // `const { clock } = options`
  return (binding?.variable?.holds ?? []).some((id) => {
    const held = walk.table.at(id);
    const source = held.kind === 'member' ? walk.table.at(held.of) : held;
    return source.kind === 'variable' && source.parameter !== undefined;
  });
}

/** `clock ? clock : new Clock()`, and the same as an `if` statement. */
function isFallbackBranch(walk: Walk, choice: t.ConditionalExpression | t.IfStatement, branch: t.Node): boolean {
  const other = choice.consequent === branch ? choice.alternate : choice.consequent;
  let supplied: t.Node | null | undefined = other;
  if (supplied?.type === 'BlockStatement' && supplied.body.length === 1) supplied = supplied.body[0];
  if (supplied?.type === 'ExpressionStatement') supplied = supplied.expression;
  if (supplied?.type === 'AssignmentExpression') supplied = supplied.right;
  if (!supplied || !isSupplied(walk, supplied)) return false;
  const text = walk.source(supplied);
  return someNode(choice.test, (node) => (node.type === 'Identifier' || isMember(node)) && walk.source(node) === text);
}

/** Whether the site is, or lies in, a value that is only used when the caller supplies none. */
function isDefault(walk: Walk, member: MemberContext): boolean {
  const { path } = walk;
  let isWholeValue = true;
  for (let i = path.length - 1; i > 0; i--) {
    const [parent, child] = [path[i - 1], path[i]];
    if (!parent || !child || startOf(parent) < member.start) break;
    if (parent.type === 'AssignmentPattern' && parent.right === child) return true;
    if (parent.type === 'AssignmentExpression' && parent.left.type === 'Identifier') {
      // The ES5 default, `if (x === undefined) x = …`, and its relatives.
      const isParameter = walk.scope.find(parent.left.name)?.parameter !== undefined;
      const guard = path.slice(Math.max(0, i - 4), i - 1).findLast((it) => it.type === 'IfStatement');
      const name = parent.left.name;
      const isGuarded = guard && someNode(guard.test, (it) => it.type === 'Identifier' && it.name === name);
      if (isParameter && (isGuarded || parent.operator !== '=')) return true;
    }
    if (isWholeValue) {
      if (parent.type === 'LogicalExpression' && parent.operator !== '&&' && parent.right === child) {
        if (isSupplied(walk, parent.left)) return true;
      } else if (parent.type === 'ConditionalExpression' || parent.type === 'IfStatement') {
        if (parent.test !== child && isFallbackBranch(walk, parent, child)) return true;
      }
    }
    isWholeValue &&= !isCall(parent) && (!isInlineFunction(parent) || member.place === 'constructor');
  }
  return false;
}

function useOfLocal(walk: Walk, name: string): SiteUse {
  const binding = walk.scope.find(name);
  if (!binding || binding.scope.owner === 0) return { kind: 'other' };
  return (binding.usage ??= { kind: 'local', name, called: false, inspected: false, passed: false, returned: false });
}

/** Whether a call may hand its argument back, as `this.register(new Timer())` does. */
function mayReturnArgument(path: readonly t.Node[], at: number): boolean {
  const call = path[at];
  const outer = path[at - 1];
  if (
    !isCall(call) ||
    call.arguments.length !== 1 ||
    !/(register|add|track|own|manage)$/i.test(lastName(call.callee) ?? '')
  ) {
    return false;
  }
  return outer?.type !== 'ExpressionStatement';
}

export function describeUse(walk: Walk, member: MemberContext): SiteUse {
  if (isDefault(walk, member)) return { kind: 'default' };
  const { path } = walk;
  let entry: { key?: string; inCollection: true } | undefined;
  for (let i = path.length - 1; i > 0; i--) {
    const [parent, child] = [path[i - 1], path[i]];
    if (!parent || !child) break;
    switch (parent.type) {
      case 'ObjectProperty':
        entry = { key: entry?.key ?? keyName(parent.key, parent.computed) ?? undefined, inCollection: true };
        continue;
      case 'ArrayExpression':
        entry = { ...entry, inCollection: true };
        continue;
      case 'ObjectExpression':
      case 'LogicalExpression':
      case 'ConditionalExpression':
      case 'AwaitExpression':
      case 'SequenceExpression':
        continue;
      case 'ClassProperty':
      case 'ClassPrivateProperty':
      case 'ClassAccessorProperty':
        return { kind: 'field', name: keyName(parent.key, false) ?? 'field', ...entry };
      case 'AssignmentExpression': {
        const target = unwrap(parent.left);
        if (target.type === 'Identifier' && !entry) {
          if (path[i - 2]?.type === 'AssignmentExpression') continue;
          return useOfLocal(walk, target.name);
        }
        if (!isMember(target)) return { kind: 'other' };
        if (isOwnObject(walk, member, target.object))
          return { kind: 'field', name: memberName(target) ?? 'field', ...entry };
        const holder = unwrap(target.object);
        if (!isMember(holder) || !isOwnObject(walk, member, holder.object)) return { kind: 'other' };
        return {
          kind: 'field',
          name: memberName(holder) ?? 'field',
          key: memberName(target) ?? undefined,
          inCollection: true,
        };
      }
      case 'VariableDeclarator':
        return parent.id.type === 'Identifier' && !entry ? useOfLocal(walk, parent.id.name) : { kind: 'other' };
      case 'ReturnStatement':
      case 'ArrowFunctionExpression':
      case 'YieldExpression':
        return { kind: 'returned' };
      case 'ThrowStatement':
        return { kind: 'thrown' };
      case 'ExpressionStatement':
        return { kind: 'discarded' };
      case 'NewExpression':
        return parent.callee === child ? { kind: 'other' } : { kind: 'nested', outer: startOf(parent) };
      case 'MemberExpression':
      case 'OptionalMemberExpression': {
        const outer = path[i - 2];
        return { kind: !entry && isCall(outer) && outer.callee === parent ? 'called' : 'other' };
      }
      case 'CallExpression':
      case 'OptionalCallExpression':
        if (parent.callee.type === 'Super') return { kind: 'super' };
        if (mayReturnArgument(path, i - 1)) continue;
        return { kind: 'argument', callee: lastName(parent.callee) };
      default:
        if (!isTypeWrapper(parent)) return { kind: 'other' };
    }
  }
  return { kind: 'other' };
}

/** The statement `this.x = <site>;` or `const x = <site>;`, if it stands directly in the constructor. */
export function enclosingStatement(walk: Walk, member: MemberContext): Span | undefined {
  const [body, statement, parent] = walk.path.slice(-4);
  if (!body || !statement || body.type !== 'BlockStatement' || startOf(body) !== member.constructorFacts?.body.start) {
    return undefined;
  }
  if (statement.type === 'VariableDeclaration' && parent?.type === 'VariableDeclarator') {
    const isPlain = parent.id.type === 'Identifier' && !parent.id.typeAnnotation;
    return statement.kind === 'const' && statement.declarations.length === 1 && isPlain ? spanOf(statement) : undefined;
  }
  if (parent?.type !== 'AssignmentExpression' || parent.operator !== '=' || !isMember(parent.left)) return undefined;
  const isOwnField = parent.left.object.type === 'ThisExpression' && !parent.left.computed;
  return statement.type === 'ExpressionStatement' && isOwnField ? spanOf(statement) : undefined;
}
