// `Account.make = function () { return new this(); }` gets a class as its `this`, though no class holds its text.
import type * as t from '@babel/types';
import { isCall, isMember, isTypeWrapper, memberName } from '../../project/syntax';
import type { Walk } from './walk';

/** `this.Base.call(object)` may run a constructor function. */
const INDIRECT = /^(call|apply|bind)$/;

function isOnlyCalledOrSet(chain: t.Node, user: t.Node | undefined): boolean {
  if (user?.type === 'AssignmentExpression') return user.left === chain;
  return isCall(user) && user.callee === chain && !(isMember(chain) && INDIRECT.test(memberName(chain) ?? ''));
}

/** Notes what a function takes from a `this` that its caller chooses. The path ends at that `this`. */
export function noteLooseThis({ table, thisValue, path, frame, member }: Walk): void {
  const { kind } = table.at(thisValue);
  // Only its capital letter makes a function a constructor, so that may be a static method too.
  const isInCapitalised = member?.place === 'constructor' && member.owner.form !== 'class';
  if (frame.index === 0 || (kind !== 'unknown' && kind !== 'object' && !isInCapitalised)) return;
  const continuesChain = (node: t.Node | undefined, inner: t.Node | undefined): boolean =>
    node !== undefined && (isTypeWrapper(node) || (isMember(node) && node.object === inner));
  let top = path.length - 1;
  while (continuesChain(path[top - 1], path[top])) top--;
  const chain = path[top];
  if (!chain || !path.slice(top).some((node) => isMember(node))) frame.facts.takesThis = 'itself';
  else if (!isOnlyCalledOrSet(chain, path[top - 1])) frame.facts.takesThis ??= 'member';
}
