// `drivers.Store` need not be the class that its file put there, once code writes to an object that cannot be traced.
import { UNKNOWN, valueAt, type ValueId } from '../../facts/values';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { memberWritesIn } from '../functions';
import type { ValueResolver } from '../resolve/resolver';
import type { Module, Referent } from '../types';

/** Null stands for a computed name. */
type Names = ReadonlySet<string | null>;

export const mayInclude = (names: Names, name: string | null): boolean => names.has(name) || names.has(null);

/** What the file's plain functions may write to whatever they are called on: `exports.use = function () { this.db = … }`. */
export const writtenThroughThis = memoiseWeakly((module: Module): Names => {
  const { functions } = module.facts;
  const writes = memberWritesIn(module).filter(({ id, writer }) => id === UNKNOWN && functions[writer]?.usesThis);
  return new Set(writes.map(({ name }) => name));
});

const writtenUntraced = memoiseWeakly((resolver: ValueResolver): Names => {
  const sources = [...resolver.index.modules.values()].filter(({ file }) => file.role !== 'test');
  const isUntraced = (module: Module, id: ValueId): boolean =>
    resolver.resolve(module, id).some(({ kind }) => kind === 'unknown');
  const writes = sources.flatMap(memberWritesIn).filter(({ module, id }) => isUntraced(module, id));
  return new Set(writes.map(({ name }) => name));
});

/** The file that made an object whose members can be assigned, as those of an ES module cannot. */
function homeOf(holder: Referent): Module | undefined {
  if (holder.kind === 'module') return holder.facts.format === 'esm' ? undefined : holder;
  return holder.kind === 'object' || holder.kind === 'class' ? holder.module : undefined;
}

/** Whether the value is a class or a function read from an object in which other code may have put another. */
export function mayBeSwapped(resolver: ValueResolver, module: Module, id: ValueId): boolean {
  const value = valueAt(module.facts.values, id);
  if (value.kind !== 'member' || value.name === 'constructor') return false;
  const found = resolver.resolve(module, id);
  if (!found.some(({ kind }) => kind === 'class' || kind === 'function')) return false;
  const homes = resolver.resolve(module, value.of).flatMap((it) => homeOf(it) ?? []);
  if (homes.some((home) => mayInclude(writtenThroughThis(home), value.name))) return true;
  // To be written to as a parameter, the object was handed over, and its classes with it.
  const isHandedOver = homes.length > 0 && found.some((it) => it.kind === 'class' && it.escapesIn !== undefined);
  return isHandedOver && mayInclude(writtenUntraced(resolver), value.name);
}
