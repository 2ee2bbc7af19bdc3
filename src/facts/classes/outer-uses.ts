// The places where a class uses a name from the top of its file.
import type * as t from '@babel/types';
import type { OuterUse } from '../class-types';
import { isCall, isMember, isTypeWrapper, memberName, unwrap } from '../../project/syntax';
import type { ValueId } from '../values';
import type { MemberContext, Walk } from '../walk/walk';
import { describePosition, newSite } from './sites';

const NEVER_A_SERVICE = /^(primitive|fresh|function|object|type)$/;

type Role = Pick<OuterUse, 'role' | 'key' | 'method'>;

function invokes(parent: t.Node | undefined, node: t.Node): 'called' | 'built' | undefined {
  if (parent?.type === 'NewExpression') return unwrap(parent.callee) === node ? 'built' : undefined;
  const callee = isCall(parent) ? parent.callee : parent?.type === 'TaggedTemplateExpression' ? parent.tag : undefined;
  return callee && unwrap(callee) === node ? 'called' : undefined;
}

function isTest(parent: t.Node, node: t.Node): boolean {
  if (parent.type === 'UnaryExpression' || parent.type === 'BinaryExpression') return true;
  if (parent.type === 'LogicalExpression') return parent.operator === '&&' && unwrap(parent.left) === node;
  return 'test' in parent && !!parent.test && unwrap(parent.test) === node;
}

/** `findAll` for the `db.User` in `db.User.findAll()`, and `find` for the `db.users` in `db.users.find.first()`. */
function methodCalledOn(member: t.Node, around: readonly t.Node[]): string | undefined {
  const start = around.findLastIndex(
    (it, index) => !isMember(it) || unwrap(it.object) !== (around[index + 1] ?? member),
  );
  const [whole, next] = [around[start + 1], around.at(-1)];
  return whole && isMember(next) && invokes(around[start], whole) ? (memberName(next) ?? undefined) : undefined;
}

/** Undefined where no stand-in could take its place: in a decorator, or after `instanceof`. */
function roleOf({ path }: Walk, node: t.Identifier): Role | undefined {
  const at = path.findLastIndex((it) => !isTypeWrapper(it));
  const parent = path[at];
  if (!parent || path.some((it) => it.type === 'Decorator')) return undefined;
  if (parent.type === 'BinaryExpression' && parent.operator === 'instanceof' && unwrap(parent.right) === node)
    return undefined;
  // The walk does not enter the callee of `send.call(…)` or `send.bind(…)`.
  const member = isCall(parent) ? unwrap(parent.callee) : parent;
  if (isMember(member) && unwrap(member.object) === node) {
    const around = path.slice(0, member === parent ? at : at + 1).filter((it) => !isTypeWrapper(it));
    const role = invokes(around.at(-1), member) ?? 'read';
    return { role, key: memberName(member), method: methodCalledOn(member, around) };
  }
  return { role: invokes(parent, node) ?? (isTest(parent, node) ? 'tested' : 'read') };
}

function mayBeService({ table }: Walk, id: ValueId): boolean {
  const value = table.at(id);
  return value.kind !== 'variable' || !value.holds.every((held) => NEVER_A_SERVICE.test(table.at(held).kind));
}

export function noteOuterUse(walk: Walk, member: MemberContext, node: t.Identifier, value: ValueId): void {
  // A JSX tag has no node of its own.
  const role = node.loc && roleOf(walk, node);
  if (!role) return;
  const parent = walk.path.at(-1);
  walk.path.push(node);
  const site = newSite(walk, member, node);
  describePosition(walk, member, node, site);
  walk.path.pop();
  // By then the name's declaration has been seen, and the site's receiver is known.
  walk.atEnd.push(() => {
    if (member.owner.form === 'plain-function' || !mayBeService(walk, value)) return;
    member.owner.outerUses.push({
      name: node.name,
      value,
      role: role.role,
      key: role.key,
      method: role.method,
      start: site.start,
      end: site.end,
      line: site.line,
      column: site.column,
      place: site.place,
      member: member.index,
      receiver: site.receiver,
      steps: site.steps,
      use: site.use,
      statement: site.statement,
      property: site.property,
      inCallee: site.inCallee,
      deferred: site.deferred,
      silenced: site.silenced,
      directive: site.directive,
      isShorthand: (parent?.type === 'ObjectProperty' && parent.shorthand) || undefined,
    });
  });
}
