import { isStateless } from '../stateless';
import { keysOf } from './class-lookup';
import { partsOf } from './code';
import type { WiringContext } from './context';
import type { KnownClass } from './knowledge';
import { recipeCode, type Lifetime, type Recipe } from './model';

/** The keys under `services` that speak of a registration, the most particular first. */
export function settingKeys({ config }: WiringContext, id: string, target: KnownClass | undefined): string[] {
  const { services = {} } = config;
  const keys = [id, ...(target ? keysOf(target) : [])];
  return keys.filter((key) => Object.hasOwn(services, key) && (key === id || !services[key]!.class));
}

export function lifetimeFor(context: WiringContext, id: string, target: KnownClass | undefined): Lifetime | undefined {
  return settingKeys(context, id, target)
    .map((key) => context.config.services![key]!.lifetime)
    .find(Boolean);
}

/** Whether the class never changes, and is given nothing but literals, parameters and other services. */
export function sharesSafely(
  { knowledge }: WiringContext,
  target: KnownClass,
  recipe: Recipe & { isFactory: boolean },
): boolean {
  const code = recipeCode(recipe);
  const takesOnlyServices = partsOf(code, 'global').length === 0 && partsOf(code, 'import').length <= 1;
  return !recipe.isFactory && takesOnlyServices && target.kind === 'class' && isStateless(knowledge.graph, target);
}
