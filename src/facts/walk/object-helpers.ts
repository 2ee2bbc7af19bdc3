import type * as t from '@babel/types';
import { storeMember } from './assignments';
import { evaluate } from './expressions';
import { StepKind } from '../steps';
import { isPath, stringOf, type Call } from '../../project/syntax';
import { FRESH, MERGED, UNKNOWN, type ValueId } from '../values';
import type { Walk } from './walk';

function isLoadedModule(walk: Walk, id: ValueId): boolean {
  const value = walk.table.at(id);
  const [held] = value.kind === 'variable' && value.holds.length === 1 ? value.holds : [id];
  const { kind } = walk.table.at(held ?? id);
  return kind === 'require' || kind === 'import';
}

/** `Object.assign(exports, require('./a'), require('./b'))`, or the same onto `{}`: an index of other files. */
function mergesModules(walk: Walk, target: ValueId, sources: readonly ValueId[]): boolean {
  const { kind } = walk.table.at(target);
  const isIndex = walk.frame.index === 0 && (kind === 'exports' || kind === 'object');
  return isIndex && sources.every((it) => isLoadedModule(walk, it) || isPlainLiteral(walk, it));
}

function isPlainLiteral(walk: Walk, id: ValueId): boolean {
  const value = walk.table.at(id);
  return value.kind === 'object' && value.spreads.length === 0;
}

/** `Object.assign(target, source)` and `Object.freeze(target)` return their target. */
function evaluateOnTarget(walk: Walk, node: Call, callee: ValueId, name: string): ValueId {
  const [target = UNKNOWN, ...sources] = node.arguments.map((argument) => evaluate(walk, argument));
  const isMerge = name === 'assign' && mergesModules(walk, target, sources);
  for (const source of sources) {
    const value = walk.table.at(source);
    if (value.kind === 'object' && value.spreads.length === 0) {
      for (const [key, member] of value.members) storeMember(walk, target, key, member);
    } else if (isMerge) {
      walk.list(source);
      storeMember(walk, target, MERGED, source);
    } else if (source > FRESH) walk.facts.passes.push([callee, 1, walk.keep(source)]);
    walk.step(StepKind.read, walk.table.member(source, null));
  }
  if (name === 'assign' && !isMerge) storeMember(walk, target, null, UNKNOWN);
  else if (name !== 'assign' && target > FRESH) walk.facts.passes.push([callee, 0, target]);
  walk.step(StepKind.write, walk.table.member(target, null));
  return target;
}

/** The calls on `Object` whose result can be followed; undefined for any other call. */
export function evaluateObjectHelper(
  walk: Walk,
  node: Call,
  callee: t.Node,
  target: ValueId,
  name: string,
): ValueId | undefined {
  if (!isPath(callee, 'Object', name)) return undefined;
  if (/^(assign|freeze|seal|preventExtensions)$/.test(name)) return evaluateOnTarget(walk, node, target, name);
  const isDictionary = name === 'create' && node.arguments.length === 1 && node.arguments[0]?.type === 'NullLiteral';
  return isDictionary ? walk.table.add({ kind: 'object', members: [], spreads: [] }) : undefined;
}

function define(walk: Walk, object: ValueId, name: string | null, descriptor: ValueId): void {
  const value = walk.table.at(descriptor);
  const isOwn = walk.table.at(object).kind === 'this';
  if (isOwn || object <= FRESH || value.kind !== 'object' || value.spreads.length > 0) return walk.escape(descriptor);
  for (const [key, id] of value.members) {
    if (id <= FRESH || (key !== 'value' && key !== 'get')) continue;
    const held = key === 'get' ? walk.table.derive('result', id) : id;
    // Still unknown as well, since a getter's effects are not followed from here.
    storeMember(walk, object, name, walk.table.either(held, UNKNOWN));
  }
}

/** Notes what `Object.defineProperty` and `defineProperties` put on an object, given their arguments' values. */
export function noteDefinedProperties(walk: Walk, node: Call, callee: t.Node, values: readonly ValueId[]): void {
  const [object = UNKNOWN, second = UNKNOWN, third = UNKNOWN] = values;
  if (isPath(callee, 'Object', 'defineProperty')) define(walk, object, stringOf(node.arguments[1]) ?? null, third);
  else if (isPath(callee, 'Object', 'defineProperties')) {
    const descriptors = walk.table.at(second);
    if (descriptors.kind !== 'object' || descriptors.spreads.length > 0) return walk.escape(second);
    for (const [name, descriptor] of descriptors.members) define(walk, object, name, descriptor);
  }
}
