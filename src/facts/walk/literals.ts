import type * as t from '@babel/types';
import { evaluate } from './expressions';
import { walkFunction } from './functions';
import { notePathsIn } from '../modules/path-mentions';
import { StepKind } from '../steps';
import { keyName } from '../../project/syntax';
import { FRESH, rootOf, UNKNOWN, type ObjectValue, type ValueId } from '../values';
import type { Walk } from './walk';

const hasMethods = (node: t.ObjectExpression): boolean =>
  node.properties.some(
    (it) => it.type === 'ObjectMethod' || (it.type === 'ObjectProperty' && it.value.type === 'FunctionExpression'),
  );

function spread(walk: Walk, node: t.SpreadElement): ValueId {
  const value = evaluate(walk, node.argument);
  walk.step(StepKind.read, walk.table.member(value, null));
  return value;
}

function addMethod(walk: Walk, object: ObjectValue, self: ValueId, node: t.ObjectMethod): void {
  walk.sawModernSyntax();
  const name = keyName(node.key, node.computed);
  const index = walkFunction(walk, node, self);
  const returns = walk.facts.functions[index]?.returns ?? [];
  const [only] = returns;
  const loadsModule = only !== undefined && rootOf(walk.table.values, only).kind === 'require';
  if (node.kind === 'get' && name !== null && returns.length === 1 && loadsModule) {
    walk.facts.lazyMembers.push([name, only]);
    object.members.push([name, UNKNOWN]);
    return;
  }
  const method = walk.table.add({ kind: 'function', index });
  if (node.kind === 'method') object.members.push([name, method]);
  else object.members.push([name, walk.table.derive('result', method)], [`${node.kind} ${name}`, method]);
}

export function evaluateObject(walk: Walk, node: t.ObjectExpression): ValueId {
  const object: ObjectValue = { kind: 'object', members: [], spreads: [] };
  notePathsIn(walk, node);
  if (hasMethods(node)) object.hasMethods = true;
  // A top-level or empty object is likely to be filled later, so it needs an identity.
  const self =
    walk.frame.index === 0 || node.properties.length === 0 || object.hasMethods ? walk.table.add(object) : undefined;
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      const source = spread(walk, property);
      walk.list(source);
      object.spreads.push(walk.keep(source));
      continue;
    }
    if (property.computed) evaluate(walk, property.key);
    walk.path.push(property);
    if (property.type === 'ObjectMethod') addMethod(walk, object, self ?? UNKNOWN, property);
    else {
      const value =
        property.value.type === 'FunctionExpression' && !/^[A-Z]/.test(keyName(property.key, property.computed) ?? '')
          ? walk.table.add({ kind: 'function', index: walkFunction(walk, property.value, self ?? UNKNOWN) })
          : walk.keep(evaluate(walk, property.value));
      if (value > FRESH || self !== undefined) object.members.push([keyName(property.key, property.computed), value]);
    }
    walk.path.pop();
  }
  return self ?? (object.members.length + object.spreads.length === 0 ? FRESH : walk.table.add(object));
}

export function evaluateArray(walk: Walk, node: t.ArrayExpression): ValueId {
  const object: ObjectValue = { kind: 'object', members: [], spreads: [] };
  notePathsIn(walk, node);
  for (const element of node.elements) {
    if (!element) continue;
    const value =
      element.type === 'SpreadElement' ? walk.table.member(spread(walk, element), null) : evaluate(walk, element);
    if (value > FRESH) object.members.push([null, walk.keep(value)]);
  }
  return object.members.length === 0 && node.elements.length > 0 ? FRESH : walk.table.add(object);
}
