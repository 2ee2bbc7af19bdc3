import { configKeysOf } from '../config/class-lookup';
import type { WiringContext } from '../context';
import type { Lifetime } from '../model';
import type { KnownClass } from '../../graph/types';

/** The keys under `services` that speak of a registration, the most particular first. */
export function settingKeys({ config }: WiringContext, id: string, target: KnownClass | undefined): string[] {
  const { services = {} } = config;
  const keys = [id, ...(target ? configKeysOf(target) : [])];
  return keys.filter((key) => Object.hasOwn(services, key) && (key === id || !services[key]?.class));
}

export function lifetimeFor(context: WiringContext, id: string, target: KnownClass | undefined): Lifetime | undefined {
  return settingKeys(context, id, target)
    .map((key) => context.config.services?.[key]?.lifetime)
    .find(Boolean);
}
