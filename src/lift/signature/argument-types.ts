// Types for a factory's parameters, where the constructor's own cannot be read or cannot be named.
import { knowledgeOf } from '../../graph/effects/known-packages';
import type { Dependency, Parameter, PlacedType, SitePlan } from '../types';
import { placed, placedPath } from './placed-types';

/** `options: PoolConfig` for `new Pool({ … })`, if the package is known to export that type. */
export function optionsOfPackage(sites: Dependency['sites'], text: string): Parameter | undefined {
  const [{ target, owner }] = sites;
  const { module } = owner;
  if (target?.kind !== 'external' || target.origin !== 'package' || module.facts.types !== 'typescript')
    return undefined;
  // Anything but an object may be meant for another overload.
  const takesObject = ({ facts }: SitePlan): boolean =>
    facts.arguments.length === 1 && facts.arguments.every(({ start }) => text[start] === '{');
  if (!sites.every(takesObject) || !module.facts.imports.some((it) => it.specifier === target.source)) return undefined;
  const className = target.path.join('.');
  const known = knowledgeOf(target.source).optionsTypes?.find(([classes]) => classes.test(className));
  const name = known && className.replace(...known);
  return name
    ? { name: 'options', type: { text: name, needs: [{ name, module, exportedBy: target.source }] } }
    : undefined;
}

/** The type of `this` or `this.field` as an argument, unless a test above it may have narrowed that. */
export function typeOfOwn({ owner, facts }: SitePlan, position: number, text: string): PlacedType | undefined {
  const { module, name, facts: own } = owner;
  const argument = module.facts.types && facts.arguments[position];
  if (!argument || facts.receiver !== 'this' || own.typeParameters || !own.declaration) return undefined;
  const written = text.slice(argument.start, argument.end);
  if (written === 'this') return placedPath(name, module);
  const properties = own.ownConstructor?.parameters.filter((it) => it.property) ?? [];
  const field = [...own.fields, ...properties].find((it) => written === `this.${it.name}`);
  const isExact = field?.type && !field.optional && !/\||\bunknown\b/.test(field.type.text);
  return isExact && field.type ? placed(field.type, module) : undefined;
}
