import { DISK_FUNCTIONS, IO_PROVIDERS, type IoKind, type Resource } from '../../ecosystem/io';
import type { External } from '../types';
import { memoise } from '../../project/helpers/memoise';

const setOf = (list = ''): Set<string> => new Set(list.split(/\s+/).filter(Boolean));

const PROVIDERS = IO_PROVIDERS.map(({ does, names, only, helpers }) => ({
  does,
  names: setOf(names),
  prefixes: [...setOf(names)].filter((name) => name.endsWith('*')).map((name) => name.slice(0, -1)),
  only: only === undefined ? undefined : setOf(only),
  helpers: setOf(helpers),
}));

const providersOf = memoise((source: string) => {
  // `fs/promises` is part of `fs`.
  const name = source.split('/', source.startsWith('@') ? 2 : 1).join('/');
  return PROVIDERS.filter(({ names, prefixes }) => names.has(name) || prefixes.some((it) => name.startsWith(it)));
});

/** The I/O that using something from a package or the platform is known to do. */
export function ioOf({ origin, source, path }: External): IoKind | undefined {
  const providers = providersOf(source);
  if (providers.length === 0)
    return origin === 'package' && DISK_FUNCTIONS.test(path.at(-1) ?? '') ? 'disk' : undefined;
  // Past a call or a `new`, names are those of a client's own methods, as in `model().where()`.
  const firstCall = path.findIndex((part) => part === 'new' || part === '()');
  const members = firstCall === -1 ? path : path.slice(0, firstCall);
  const provider = providers.find(({ only }) => !only || members.some((name) => only.has(name)));
  const isHelper = members.some((name) => provider?.helpers.has(name) || /(Error|Exception|Command)$/.test(name));
  return isHelper ? undefined : provider?.does;
}

/** The same without processes, which the `touches` and `reaches` of a report have never listed. */
export function resourceOf(external: External): Resource | undefined {
  const kind = ioOf(external);
  return kind === 'process' ? undefined : kind;
}
