import type { ContainerAccess, ContainerEntry } from '../../ecosystem/containers/entry';
import { CONTAINER_ENTRIES, isPackageOf } from '../../ecosystem/containers/list';
import type { ValueResolver } from '../resolve/resolver';
import type { External, Referent } from '../types';

/** One way to a library's container. */
export type Library = ContainerEntry & ContainerAccess;

const LIBRARIES: Library[] = CONTAINER_ENTRIES.flatMap((entry) => entry.access.map((it) => ({ ...entry, ...it })));

// `bind` is read as the language's own, so only the `to…` after it shows.
const REGISTERS = /^(register\w*|to([A-Z]\w+)?|load(Modules)?|provide\w+|set|service|factory|provider)$/;

function libraryOfExternal({ origin, source, path }: External, name = ''): Library | undefined {
  if (origin !== 'package') return undefined;
  const dotted = path.map((part) => `${part}.`).join('');
  return LIBRARIES.find((it) => isPackageOf(it, source) && it.path.test(dotted) && (it.named?.test(name) ?? true));
}

/** The library whose container the thing is, also where a class of the project extends it. */
export function libraryOf(resolver: ValueResolver, referent: Referent): Library | undefined {
  if (referent.kind === 'external') return libraryOfExternal(referent);
  const base = referent.kind === 'instance' ? resolver.hierarchy?.foreignBaseOf(referent.of) : undefined;
  return typeof base === 'object' ? libraryOfExternal(resolver.referents.below(base, 'new')) : undefined;
}

/** Whether calling the thing adds to a library's container. */
export function isRegistering(referent: Referent): boolean {
  if (referent.kind !== 'external' || !REGISTERS.test(referent.path.at(-1) ?? '')) return false;
  const receiver = referent.path.slice(0, -1);
  // A bottle registers, and its `container` hands out.
  return [receiver, [...receiver, 'container']].some((path) => libraryOfExternal({ ...referent, path }));
}

/** The library whose container one of the things is, where only the name that it goes by shows that. */
export function libraryNamed(referents: readonly Referent[], name: string): Library | undefined {
  return referents
    .map((it) => (it.kind === 'external' ? libraryOfExternal(it, name) : undefined))
    .find((it) => it?.named);
}
