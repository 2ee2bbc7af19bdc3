import { valueAt } from '../../facts/values';
import type { ValueResolver } from '../resolve/resolver';
import type { Located, Module } from '../types';

const only = <T>(items: readonly T[]): T | undefined => (items.length === 1 ? items[0] : undefined);

/** `exports.name = value`, or `name` in `module.exports = { name }`. */
function commonJsExport(module: Module, name: string): Located | undefined {
  const { values, assignments, moduleExports } = module.facts;
  const assigned = assignments.filter(([of, key]) => key === name && valueAt(values, of).kind === 'exports');
  const listed = moduleExports.flatMap((whole) => {
    const object = valueAt(values, whole);
    return object.kind === 'object' ? object.members.filter(([key]) => key === name) : [];
  });
  const id = only([...assigned.map((it) => it[2]), ...listed.map((it) => it[1])]);
  return id === undefined ? undefined : { module, id };
}

function exported({ index }: ValueResolver, module: Module, name: string | undefined): Located | undefined {
  const whole = only(module.facts.moduleExports);
  const named = name === undefined ? undefined : only(index.exportsOf(module).named.get(name) ?? []);
  const member = name === undefined ? undefined : (named ?? commonJsExport(module, name));
  const meansWhole = name === undefined || name === 'default';
  return member ?? (meansWhole && whole !== undefined ? { module, id: whole } : undefined);
}

function stepBack(resolver: ValueResolver, { module, id }: Located): Located | undefined {
  const { values } = module.facts;
  const value = valueAt(values, id);
  if (value.kind === 'variable') {
    const held = value.reassigned ? undefined : only(value.holds);
    const isAlias = held !== undefined && /^(variable|import|require|member)$/.test(valueAt(values, held).kind);
    return isAlias ? { module, id: held } : undefined;
  }
  const loaded = value.kind === 'member' ? valueAt(values, value.of) : value;
  if (loaded.kind !== 'import' && loaded.kind !== 'require') return undefined;
  const target = resolver.index.targetOf(module, loaded.source);
  const name = 'name' in value ? value.name : undefined;
  const isMemberOfExport = value.kind === 'member' && loaded.kind === 'import' && loaded.name !== '*';
  return target && name !== null && !isMemberOfExport ? exported(resolver, target, name) : undefined;
}

/** The declaration or the exported expression that a name leads to, through imports and aliases that never change. */
export function originOf(resolver: ValueResolver, start: Located): Located {
  const seen = new Set<unknown>();
  let at = start;
  for (let next = stepBack(resolver, at); next; next = stepBack(resolver, at)) {
    const value = valueAt(next.module.facts.values, next.id);
    if (seen.has(value)) break;
    seen.add(value);
    at = next;
  }
  return at;
}
