import { objectOf, packageExport, property, type Code } from '../../wire/code/code';
import type { Provider } from './providers';

export const fromNest = (name: string): Code => [packageExport('@nestjs/common', name)];

export interface ProviderParts {
  /** The class that the site builds, as the file of the provider names it. */
  target: Code;
  /** The `new`, or the function around it. */
  value: Code;
  /** The consumer's own parameters that the `new` uses. */
  inject: { parameter: string; token: string }[];
}

export function providerCode(
  { item, symbol, lifetime, isPlainClass, hasOwnScope }: Provider,
  { target, value, inject }: ProviderParts,
): Code {
  const provide = property('provide', symbol ? [symbol] : target);
  if (item.dependency.factory) return [objectOf([provide, property('useValue', value)])];
  if (isPlainClass && !symbol && lifetime === 'singleton' && !hasOwnScope) return target;
  const scope = {
    transient: 'TRANSIENT',
    scoped: 'REQUEST',
    singleton: isPlainClass && hasOwnScope ? 'DEFAULT' : undefined,
  }[lifetime];
  const factory = [`(${inject.map(({ parameter }) => parameter).join(', ')}) => `, ...value];
  return [
    objectOf([
      provide,
      isPlainClass ? property('useClass', target) : property('useFactory', factory),
      ...(inject.length > 0 ? [property('inject', [`[${inject.map(({ token }) => token).join(', ')}]`])] : []),
      ...(scope ? [property('scope', [...fromNest('Scope'), `.${scope}`])] : []),
    ]),
  ];
}
