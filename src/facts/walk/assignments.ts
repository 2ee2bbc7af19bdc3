import type * as t from '@babel/types';
import { noteDestructured, noteMemberWrite } from '../accesses/accesses';
import { consume, convert, evaluate, evaluateConditionally, evaluateMember, memberOf } from './expressions';
import { noteKeyedWrite } from '../accesses/keyed-uses';
import { evaluateLoweredDecorators } from '../classes/lowered-decorators';
import { exportsValue } from '../modules/modules';
import { assignToPrototype } from '../classes/prototypes';
import type { Binding } from './scope';
import { StepKind } from '../steps';
import { isCall, isMember, isPath, keyName, lastName, memberName, unwrap, type Member } from '../../project/syntax';
import { valueOfAnnotation } from '../type-text';
import { FRESH, PRIMITIVE, UNKNOWN, type ValueId } from '../values';
import type { Walk } from './walk';

export function hold(walk: Walk, binding: Binding, value: ValueId): void {
  walk.valueOf(binding);
  if (!binding.variable) return walk.escape(value);
  const { holds } = binding.variable;
  // Nearly all variables hold one value, and a first `push` would reserve room for sixteen more.
  if (holds.length === 0) binding.variable.holds = [walk.keep(value)];
  else if (!holds.includes(value)) holds.push(walk.keep(value));
  const held = walk.table.at(value);
  if (held.kind === 'class') binding.classIndex = held.index;
}

function markReassigned(binding: Binding): void {
  binding.reassigned = true;
  if (binding.variable) binding.variable.reassigned = true;
}

/** Gives a declared name its first value. */
export function initialise(walk: Walk, id: t.Identifier, value: ValueId): void {
  const binding = walk.scope.find(id.name);
  if (!binding) return;
  if (walk.tracing) walk.trace.push(binding);
  hold(walk, binding, value);
  const annotated = valueOfAnnotation(walk, id.typeAnnotation);
  if (annotated) hold(walk, binding, annotated);
  if (binding.initialised) markReassigned(binding);
  binding.initialised = true;
}

/** Spreads a value over a pattern, calling `bind` for each target in it. */
export function destructure(
  walk: Walk,
  pattern: t.Node,
  value: ValueId,
  bind: (target: t.Node, value: ValueId) => void,
): void {
  const read = (name: string | null): ValueId => {
    const member = memberOf(walk, value, name);
    walk.step(StepKind.read, member);
    return member;
  };
  switch (pattern.type) {
    case 'AssignmentPattern': {
      walk.path.push(pattern);
      const fallback = evaluateConditionally(walk, pattern.right);
      walk.path.pop();
      return destructure(walk, pattern.left, walk.table.either(value, fallback), bind);
    }
    case 'ArrayPattern':
      for (const element of pattern.elements) {
        if (element?.type === 'RestElement') {
          read(null);
          destructure(walk, element.argument, value, bind);
        } else if (element) destructure(walk, element, read(null), bind);
      }
      return;
    case 'ObjectPattern':
      for (const property of pattern.properties) {
        if (property.type === 'RestElement') {
          walk.list(value);
          read(null);
          destructure(walk, property.argument, value, bind);
          continue;
        }
        if (property.computed) evaluate(walk, property.key);
        const name = keyName(property.key, property.computed);
        noteDestructured(walk, property, value, name);
        destructure(walk, property.value, read(name), bind);
      }
      return;
    default:
      bind(pattern, value);
  }
}

export function declarePattern(walk: Walk, pattern: t.Node, value: ValueId): void {
  destructure(walk, pattern, value, (target, part) => {
    if (target.type === 'Identifier') initialise(walk, target, part);
  });
}

function writeToName(walk: Walk, name: string, value: ValueId): void {
  const binding = walk.scope.find(name);
  if (walk.tracing) walk.trace.push(binding ?? name);
  if (!binding) {
    if (name === 'exports') return;
    walk.facts.assignments.push([walk.table.global('globalThis'), name, walk.keep(value)]);
    return walk.step(StepKind.write, walk.table.global(name));
  }
  hold(walk, binding, value);
  markReassigned(binding);
  if (binding.scope.owner === walk.frame.index || !binding.variable) return;
  binding.variable.shared = true;
  if (walk.member) (binding.variable.assignedBy ??= []).push(walk.member.classIndex);
  walk.step(StepKind.write, walk.valueOf(binding));
}

export function storeMember(walk: Walk, object: ValueId, name: string | null, value: ValueId): void {
  const holder = walk.table.at(object);
  if (holder.kind === 'this') {
    walk.facts.classes[holder.index]?.stores.push([name, value]);
    walk.escape(value);
  } else if (object <= FRESH) walk.escape(value);
  else if (value !== PRIMITIVE || walk.frame.index === 0) walk.facts.assignments.push([object, name, walk.keep(value)]);
}

function writeToMember(walk: Walk, target: Member, valueOf: () => ValueId): ValueId {
  if (isPath(target, 'module', 'exports') && !walk.scope.find('module')) {
    exportsValue(walk);
    const value = valueOf();
    walk.facts.moduleExports.push(walk.keep(value));
    return value;
  }
  walk.path.push(target);
  const member = evaluateMember(walk, target);
  walk.path.pop();
  const value = valueOf();
  const written = walk.table.at(member);
  if (written.kind === 'member') {
    storeMember(walk, written.of, written.name, value);
    noteKeyedWrite(walk, target, written.of, value);
    noteMemberWrite(walk, target, member);
  }
  walk.step(StepKind.write, member);
  return value;
}

export function writeTo(walk: Walk, pattern: t.Node, value: ValueId): void {
  destructure(walk, pattern, value, (wrapped, part) => {
    const target = unwrap(wrapped);
    if (target.type === 'Identifier') writeToName(walk, target.name, part);
    else if (isMember(target)) writeToMember(walk, target, () => part);
    else consume(walk, target);
  });
}

/** `this.handle = this.handle.bind(this)` makes a method safe to pass around. */
function noteBinding(walk: Walk, target: Member, source: t.Node): void {
  if (target.object.type !== 'ThisExpression' || !isCall(source) || !isMember(source.callee)) return;
  const name = memberName(target);
  if (name !== null && memberName(source.callee) === 'bind' && lastName(source.callee.object) === name) {
    walk.member?.owner.boundMethods.push(name);
  }
}

export function evaluateAssignment(walk: Walk, node: t.AssignmentExpression): ValueId {
  const target = unwrap(node.left);
  const isLogical = node.operator === '||=' || node.operator === '??=' || node.operator === '&&=';
  if (node.operator !== '=' && !isLogical) {
    convert(walk, evaluate(walk, node.right));
    writeTo(walk, target, PRIMITIVE);
    return PRIMITIVE;
  }
  const special = evaluateLoweredDecorators(walk, node) ?? assignToPrototype(walk, node);
  if (special !== undefined) return special;
  const valueOf = (): ValueId => (isLogical ? evaluateConditionally : evaluate)(walk, node.right);
  let value: ValueId;
  if (isMember(target)) {
    noteBinding(walk, target, node.right);
    value = writeToMember(walk, target, valueOf);
  } else {
    value = valueOf();
    writeTo(walk, target, value);
  }
  return isLogical ? walk.table.either(value, UNKNOWN) : value;
}
