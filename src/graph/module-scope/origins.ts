import { valueAt } from '../../facts/values';
import type { ValueResolver } from '../resolve/resolver';
import type { Located, Module } from '../types';
import { sole } from '../../project/helpers/collections';

/** `exports.name = value`, or `name` in `module.exports = { name }`. */
function commonJsExports(module: Module, name: string): Located[] {
  const { values, assignments, moduleExports } = module.facts;
  const assigned = assignments.filter(([of, key]) => key === name && valueAt(values, of).kind === 'exports');
  const listed = moduleExports.flatMap((whole) => {
    const object = valueAt(values, whole);
    return object.kind === 'object' ? object.members.filter(([key]) => key === name) : [];
  });
  return [...listed.map((it) => it[1]), ...assigned.map((it) => it[2])].map((id) => ({ module, id }));
}

/** Every value that the file exports under a name, through `export *` too. Without a name, all that `require` gives. */
export function exportedValues({ index }: ValueResolver, module: Module, name: string | undefined): Located[] {
  const members = name === undefined ? [] : (index.exportsOf(module).named.get(name) ?? commonJsExports(module, name));
  // The default import of a CommonJS file is all that it exports.
  const meansWhole = members.length === 0 && (name === undefined || name === 'default');
  return meansWhole ? module.facts.moduleExports.map((id) => ({ module, id })) : members;
}

/** The import that a value is, or is a member of, and the export that it names; none for all that `require` gives. */
export function importAt({ module, id }: Located): { source: number; name: string | undefined } | undefined {
  const { values } = module.facts;
  const value = valueAt(values, id);
  const loaded = value.kind === 'member' ? valueAt(values, value.of) : value;
  if (loaded.kind !== 'import' && loaded.kind !== 'require') return undefined;
  const name = 'name' in value ? value.name : undefined;
  const isMemberOfExport = value.kind === 'member' && loaded.kind === 'import' && loaded.name !== '*';
  return name === null || isMemberOfExport ? undefined : { source: loaded.source, name };
}

function stepBack(resolver: ValueResolver, { module, id }: Located): Located | undefined {
  const { values } = module.facts;
  const value = valueAt(values, id);
  if (value.kind === 'variable') {
    const held = value.reassigned ? undefined : sole(value.holds);
    const isAlias = held !== undefined && /^(variable|import|require|member)$/.test(valueAt(values, held).kind);
    return isAlias ? { module, id: held } : undefined;
  }
  const loaded = importAt({ module, id });
  const target = loaded && resolver.index.targetOf(module, loaded.source);
  return target && sole(exportedValues(resolver, target, loaded.name));
}

/** The start, and all that it leads to through imports and aliases that never change. */
function trail(resolver: ValueResolver, start: Located): Located[] {
  const seen = new Set<unknown>();
  const steps = [start];
  for (let next = stepBack(resolver, start); next; next = stepBack(resolver, next)) {
    const value = valueAt(next.module.facts.values, next.id);
    if (seen.has(value)) break;
    seen.add(value);
    steps.push(next);
  }
  return steps;
}

/** The declaration or the exported expression that a name leads to. */
export const originOf = (resolver: ValueResolver, start: Located): Located => trail(resolver, start).at(-1) ?? start;

/** Stands for a declaration or for a file's export. Undefined for any other expression. */
function placeKey({ index }: ValueResolver, { module, id }: Located): string | undefined {
  if (/^(variable|class|function)$/.test(valueAt(module.facts.values, id).kind)) return `${module.path} #${id}`;
  const loaded = importAt({ module, id });
  const target = loaded && index.targetOf(module, loaded.source);
  return loaded && (target ? `${target.path} .${loaded.name ?? ''}` : `${module.path} #${id}`);
}

/**
 * Equal only for names of one object. The origin will not do: `exports.a = model('a')` and `exports.b = model('b')` have
 * the same value, as facts leave out arguments.
 */
export function identityOf(resolver: ValueResolver, start: Located): string {
  const keys = trail(resolver, start).map((it) => placeKey(resolver, it));
  return keys.findLast(Boolean) ?? `${start.module.path} #${start.id}`;
}
