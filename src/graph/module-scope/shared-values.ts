// What a name at the top of a file stands for, if it is one object that all its users share.
import { knowledgeOf } from '../effects/known-packages';
import type { ValueResolver } from '../resolve/resolver';
import type { External, KnownClass, Referent } from '../types';

export interface SharedValue {
  /** A `made` object is what a package's function gave, such as `createPool()`. */
  sort: 'instance' | 'made' | 'model' | 'class';
  /** The class itself, the class of an instance, or the function that made the object. */
  target: KnownClass;
}

const LOGGER = /(logger|logging)(service)?$|^_?log$/i;

export const isNamedAsLogger = (name: string): boolean => LOGGER.test(name);

export function isLogger({ target }: SharedValue): boolean {
  if (target.kind === 'class') return isNamedAsLogger(target.name);
  return knowledgeOf(target.source).isLogger === true || target.path.some(isNamedAsLogger);
}

function isModel(resolver: ValueResolver, referent: KnownClass): boolean {
  const external = referent.kind === 'class' ? resolver.hierarchy?.foreignBaseOf(referent) : referent;
  if (typeof external !== 'object' || external.origin !== 'package') return false;
  const { base, made } = knowledgeOf(external.source).models ?? {};
  const path = external.path.join('.');
  return made?.test(path) === true || (referent.kind === 'class' && base?.test(path) === true);
}

function ofPackage({ referents }: ValueResolver, made: External): SharedValue | undefined {
  const last = made.path.at(-1);
  if (made.origin !== 'package' || (last !== 'new' && last !== '()')) return undefined;
  const { describes, isLogger: logs } = knowledgeOf(made.source);
  const isData = describes !== undefined && !logs;
  return isData ? undefined : { sort: last === 'new' ? 'instance' : 'made', target: referents.above(made) };
}

/** One for each of the referents that is such an object. */
export function sharedValuesAmong(resolver: ValueResolver, referents: readonly Referent[]): SharedValue[] {
  return referents.flatMap((it): SharedValue | SharedValue[] => {
    if (it.kind === 'instance') return { sort: 'instance', target: it.of };
    if (it.kind !== 'class' && it.kind !== 'external') return [];
    if (isModel(resolver, it)) return { sort: 'model', target: it };
    return it.kind === 'class' ? { sort: 'class', target: it } : (ofPackage(resolver, it) ?? []);
  });
}
