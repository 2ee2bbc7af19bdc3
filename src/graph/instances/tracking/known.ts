import {
  COLLECTION_USES,
  OBJECT_USES,
  TEST_GLOBALS_PACKAGES,
  type CollectionUse,
  type ObjectUse,
} from '../../../ecosystem/object-uses';
import type { Key } from '../../../facts/moves/types';
import { FOREIGN, type KnownToken, type ObjectToken, type Token } from './tokens';

const byName = <Use extends string>(table: Readonly<Record<Use, readonly string[]>>): Map<string, Use> =>
  new Map((Object.keys(table) as Use[]).flatMap((use) => table[use].map((name) => [name, use])));

const USES = byName(OBJECT_USES);
const METHOD_USES = byName(COLLECTION_USES);

/** `Object` and `Object.prototype` for `Object.prototype.toString`, and the name itself. */
const prefixesOf = (name: string): string[] => name.split('.').map((_, i, parts) => parts.slice(0, i + 1).join('.'));

const TOKENS = new Map<string, KnownToken>(
  [...[...USES.keys()].flatMap(prefixesOf), ...TEST_GLOBALS_PACKAGES].map((name) => [name, { kind: 'known', name }]),
);

export const knownToken = (name: string): KnownToken | undefined => TOKENS.get(name);

export function memberOfKnown(token: KnownToken, key: Key): Token {
  if (key === 'default') return token;
  const name = TEST_GLOBALS_PACKAGES.includes(token.name) ? `${key}` : `${token.name}.${key}`;
  return TOKENS.get(name) ?? TOKENS.get(`${token.name}.*`) ?? FOREIGN;
}

export const useOfKnown = ({ name }: KnownToken): ObjectUse | undefined => USES.get(name);

export const useOfMethod = (key: Key | undefined): CollectionUse | undefined => METHOD_USES.get(key ?? '');

const MADE: Partial<Record<ObjectUse, ObjectToken['kind']>> = {
  'makes-list': 'list',
  'makes-map': 'map',
  'makes-emitter': 'emitter',
};

/** The kind of built-in collection that a base makes its subclasses. */
export function collectionMadeBy(base: Token | undefined): ObjectToken['kind'] | undefined {
  const use = base?.kind === 'known' ? useOfKnown(base) : undefined;
  return use && MADE[use];
}
