import type * as t from '@babel/types';
import type { SiteFacts } from '../class-types';
import {
  isCall,
  isMember,
  isNamed,
  isPrimitiveLiteral,
  memberName,
  spanOf,
  startOf,
  stringOf,
} from '../../project/syntax';
import type { Walk } from '../walk/walk';

/** Whether loading a module could neither change the value nor notice that it was worked out first. */
function isInert(walk: Walk, node: t.Node): boolean {
  if (node.type === 'Identifier') return walk.scope.find(node.name)?.scope.owner === walk.frame.index;
  if (node.type === 'ArrayExpression') return node.elements.every((it) => !it || isInert(walk, it));
  if (node.type !== 'ObjectExpression') return node.type === 'ThisExpression' || isPrimitiveLiteral(node);
  return node.properties.every((it) => it.type === 'ObjectProperty' && !it.computed && isInert(walk, it.value));
}

function runsFirstIn(parent: t.Node, child: t.Node): boolean {
  if (isCall(parent)) return parent.callee === child;
  if (isMember(parent)) return parent.object === child;
  if (parent.type === 'VariableDeclaration') return parent.declarations[0] === child;
  if (parent.type !== 'AssignmentExpression') return /^(VariableDeclarator|ExpressionStatement)$/.test(parent.type);
  const { left, operator } = parent;
  const isPlain =
    left.type === 'Identifier' || (isMember(left) && !left.computed && left.object.type === 'ThisExpression');
  return operator === '=' && isPlain;
}

/** The statement above the one that begins by evaluating the current node. */
function statementBefore({ path }: Walk): t.Statement | undefined {
  for (let at = path.length - 1; at > 0; at--) {
    const [parent, child] = [path[at - 1], path[at]];
    if (!parent || !child) break;
    const list = parent.type === 'BlockStatement' ? parent.body : parent.type === 'SwitchCase' && parent.consequent;
    if (list) return list[list.indexOf(child as t.Statement) - 1];
    if (!runsFirstIn(parent, child)) break;
  }
  return undefined;
}

/** The type of `name`, if the declarator is `name = require('x')`, `name = require('x').Y` or `{ name } = require('x')`. */
function loadedType(walk: Walk, { id, init }: t.VariableDeclarator, name: string): string | undefined {
  const [only, second] = id.type === 'ObjectPattern' ? id.properties : [];
  const isPicked = only?.type === 'ObjectProperty' && only.shorthand && isNamed(only.value, name) && !second;
  if (!init || !(isPicked || isNamed(id, name))) return undefined;
  const load = isMember(init) && !init.computed && !isPicked ? init.object : init;
  const [specifier] = isCall(load) && isNamed(load.callee, 'require') ? load.arguments : [];
  if (!specifier || stringOf(specifier) === undefined || walk.scope.find('require')) return undefined;
  const member = isPicked ? name : load !== init && isMember(init) && memberName(init);
  return `import(${walk.source(specifier)})${member ? `.${member}` : ''}`;
}

/** Notes a `require` that stands right above the site and serves nothing else, so that the two can move as one. */
export function noteLazyLoad(walk: Walk, node: t.NewExpression, site: SiteFacts): void {
  const binding = node.callee.type === 'Identifier' ? walk.scope.find(node.callee.name) : undefined;
  if (binding?.scope.owner !== walk.frame.index || walk.facts.types) return;
  const statement = statementBefore(walk);
  const [declarator, second] = statement?.type === 'VariableDeclaration' ? statement.declarations : [];
  const type = declarator && !second && loadedType(walk, declarator, binding.name);
  if (!statement || !type || startOf(statement) > binding.start) return;
  if (!node.arguments.every((it) => isInert(walk, it))) return;
  walk.atEnd.push(() => {
    if (binding.references === 1 && !binding.reassigned) site.lazyLoad = { ...spanOf(statement), type };
  });
}
