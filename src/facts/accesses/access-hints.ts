// Cheap tests that keep the list of accesses short. None of them makes a finding.
import type * as t from '@babel/types';
import { CONTAINER_ENTRIES } from '../../ecosystem/containers/list';
import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { isCall, isMember, isPath, keyName, lastName, memberName, stringOf, unwrap } from '../../project/syntax';
import { nameOf, type ValueId } from '../values';
import type { Walk } from '../walk/walk';

const CONTAINER_NAME = /container$|services$|registry$|locator$|injector$|^_?(cradle|di|ioc|moduleRef|kernel)$/i;
const CONTAINER_MODULE = /(container|services|registry|locator|injector|\bdi|\bioc)[^/]*$/i;
const CONTAINER_PACKAGES = new Set(CONTAINER_ENTRIES.map((entry) => entry.package));
const GLOBAL_OBJECT = /^(globalThis|global|window|self)$/;
const HOST_GLOBAL = /^(window|self|document|navigator|location|require|module|define|__dirname|__filename)$/;
const TAKES_FACTORY = /^(to(DynamicValue|Factory|Provider)|onActivation|asFunction|\w+CachingFactory|useFactory)$/;
const MAX_ALIASES = 4;

/** Whether the value is named like a container, or comes from a module that is. */
function mayBeContainer(walk: Walk, id: ValueId, depth = 0): boolean {
  if (depth > MAX_ALIASES) return false;
  const value = walk.table.at(id);
  if (CONTAINER_NAME.test(nameOf(value) ?? '')) return true;
  const follow = (next: ValueId): boolean => mayBeContainer(walk, next, depth + 1);
  switch (value.kind) {
    case 'import':
    case 'require': {
      const specifier = walk.facts.imports[value.source]?.specifier ?? '';
      return CONTAINER_PACKAGES.has(specifier) || CONTAINER_MODULE.test(specifier);
    }
    case 'variable':
      return value.holds.some(follow);
    case 'member': {
      const holder = walk.table.at(value.of);
      if (holder.kind !== 'this') return holder.kind === 'require' && follow(value.of);
      const stores = walk.facts.classes[holder.index]?.stores ?? [];
      return stores.some(([name, stored]) => name === value.name && follow(stored));
    }
    case 'typed':
    case 'instance':
    case 'result':
      return follow(value.of);
    default:
      return false;
  }
}

/** Whether the value is the given global, or that module of Node, under any local name. */
function isPlatform(walk: Walk, id: ValueId, name: string): boolean {
  const value = walk.table.at(soleValueOf(walk, id));
  if (value.kind === 'global') return value.name === name;
  if (value.kind === 'member') return value.name === name && isGlobalObject(walk, value.of);
  if (value.kind !== 'require' && value.kind !== 'import') return false;
  return walk.facts.imports[value.source]?.specifier.replace(/^node:/, '') === name;
}

function soleValueOf(walk: Walk, id: ValueId): ValueId {
  const value = walk.table.at(id);
  return value.kind === 'variable' && !value.parameter && value.holds.length === 1 ? (value.holds[0] ?? id) : id;
}

function isEnvironment(walk: Walk, id: ValueId): boolean {
  const value = walk.table.at(soleValueOf(walk, id));
  if (value.kind === 'member') return value.name === 'env' && isPlatform(walk, value.of, 'process');
  return value.kind === 'import' && value.name === 'env' && isPlatform(walk, id, 'process');
}

function isGlobalObject(walk: Walk, id: ValueId): boolean {
  const value = walk.table.at(soleValueOf(walk, id));
  return value.kind === 'global' && GLOBAL_OBJECT.test(value.name);
}

export const isPlatformGlobal = (name: string): boolean => STANDARD_GLOBALS.has(name) || HOST_GLOBAL.test(name);

export type Role = 'environment' | 'global-object' | 'container' | 'none';

/** What a receiver may be. It is asked of every member access, so the answer is kept. */
export function roleOf(walk: Walk, id: ValueId): Role {
  let role = walk.roles.get(id);
  if (role) return role;
  if (isEnvironment(walk, id)) role = 'environment';
  else if (isGlobalObject(walk, id)) role = 'global-object';
  else role = mayBeContainer(walk, id) ? 'container' : 'none';
  const value = walk.table.at(id);
  const isSettled = value.kind !== 'variable' || value.parameter || value.holds.length > 0;
  if (isSettled) walk.roles.set(id, role);
  return role;
}

function rootNameOf(node: t.Node): string | undefined {
  let root = unwrap(node);
  while (isMember(root) || isCall(root)) {
    if (isMember(root) && root.object.type === 'ThisExpression') return lastName(root);
    root = unwrap(isMember(root) ? root.object : root.callee);
  }
  return lastName(root);
}

/** The text of a key that is the same on every call: a string, `Symbol.for('x')`, or a name such as `TYPES.Mailer`. */
export function constantKeyOf(walk: Walk, argument: t.Node | undefined): string | undefined {
  const node = argument && unwrap(argument);
  if (isCall(node)) return isPath(node.callee, 'Symbol', 'for') ? stringOf(node.arguments[0]) : undefined;
  let root: t.Node | undefined = node;
  while (isMember(root) && memberName(root) !== null) root = root.object;
  if (!node || root?.type !== 'Identifier') return stringOf(node);
  const binding = walk.scope.find(root.name);
  const isConstant = binding ? binding.scope.owner === 0 && !binding.reassigned : !isPlatformGlobal(root.name);
  const isToken = /^[A-Z]|(Token|Key|Id)$/.test(root.name) || /^[A-Z]/.test(lastName(node) ?? '');
  return isConstant && isToken ? walk.source(node).replace(/\s+/g, '') : undefined;
}

/** Whether the current node lies in a factory for a container, or in what is registered with its own receiver. */
export function isInRegistration(walk: Walk, node: t.Node): boolean {
  return walk.path.some((outer, at) => {
    if (outer.type === 'ObjectProperty' || outer.type === 'ObjectMethod') {
      return keyName(outer.key, outer.computed) === 'useFactory';
    }
    const inner = walk.path[at + 1];
    if (!isCall(outer) || !outer.arguments.some((it) => it === inner)) return false;
    const name = lastName(outer.callee) ?? '';
    if (TAKES_FACTORY.test(name)) return true;
    const registers = /^(register|set|add|bind|provide|factory|service|singleton|define|to[A-Z])/.test(name);
    return (
      registers && isMember(outer.callee) && !isCall(outer.callee.object) && rootNameOf(outer) === rootNameOf(node)
    );
  });
}
