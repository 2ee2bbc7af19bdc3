import { Effect } from '../../graph/effects/effect';
import { configError, configKeysOf, namedTypeOf } from './class-lookup';
import type { Code } from '../code/code';
import type { ConfiguredServices } from './configured-services';
import type { WiringContext } from '../context';
import type { DraftRegistration } from '../registrations/draft';
import { signatureOf, type ConstructorSlot } from '../defaults/signature';
import { nameOfClass } from '../known-classes';
import type { KnownClass } from '../../graph/types';

/** The classes that wrap a service, innermost first, each with its key in the config. */
export function wrappersOf({ config, lookup }: WiringContext, target: KnownClass, id?: string): [KnownClass, string][] {
  const all = Object.entries(config.services ?? {}).flatMap(([key, { class: named, decorates }]) => {
    const where = `services.${key}.decorates`;
    return decorates === undefined
      ? []
      : [{ wrapper: lookup.one(named ?? key, where), key, wraps: decorates.replace(/^@/, '') }];
  });
  if (all.some(({ wrapper }) => wrapper === target)) return [];
  return all
    .filter(({ wraps }) => wraps === id || configKeysOf(target).includes(wraps) || lookup.isA(target, wraps))
    .map(({ wrapper, key }) => [wrapper, key]);
}

/** A draft of the wrapper, which is given `inner` as the argument that suits it best. */
export function draftWrapper(
  { lookup, graph }: WiringContext,
  services: ConfiguredServices,
  [wrapper, key]: [KnownClass, string],
  inner: { target: KnownClass; code: Code },
): DraftRegistration {
  const where = `services.${key}.decorates`;
  const slots = signatureOf(graph, wrapper)?.slots;
  const takesIt = (slot: ConstructorSlot): boolean => lookup.isA(inner.target, namedTypeOf(slot)?.name ?? '');
  if (slots?.length === 0)
    throw configError(where, `${nameOfClass(wrapper)} has no parameter for the service that it wraps`);
  const index = (slots?.find(({ name }) => name === 'inner') ?? slots?.find(takesIt))?.index ?? 0;
  const passed = Array.from({ length: index + 1 }, (_, at) =>
    at === index
      ? { code: inner.code, neverUndefined: true, isConstant: false, stays: true, effect: Effect.none }
      : undefined,
  );
  const args = passed.map((it) => it?.code ?? ['undefined']);
  return services.instance(wrapper, where, { passed, args, fixedId: key, isWrapper: true });
}
