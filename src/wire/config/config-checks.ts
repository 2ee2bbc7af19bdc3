import type { ClassRegistration } from '../registrations/additions';
import { configError } from './class-lookup';
import type { WiringContext } from '../context';
import { isNamedBy } from './environments';

/** Rejects keys that name nothing, and notes those that name a class which no container builds. */
export function checkConfiguredNames(
  context: WiringContext,
  entries: readonly ClassRegistration[],
  parameters: ReadonlySet<string>,
): void {
  const { config, lookup, notes, replacements } = context;
  const check = (key: string, where: string, isUsed = entries.some((entry) => isNamedBy(entry, key))): void => {
    if (isUsed) return;
    if (lookup.all(key).length === 0) throw configError(where, `there is no class or service "${key}"`);
    notes.add(
      `container.${where} has no effect: no container builds ${key}. Add its file to container.autowire, or make it public.`,
    );
  };

  for (const [key, { decorates }] of Object.entries(config.services ?? {})) {
    const wraps = decorates?.replace(/^@/, '');
    const isWrapped = (entry: ClassRegistration): boolean =>
      wraps !== undefined && (isNamedBy(entry, wraps) || (!!entry.target && lookup.isA(entry.target, wraps)));
    if (wraps !== undefined) check(wraps, `services.${key}.decorates`, entries.some(isWrapped));
    else if (!replacements.some(({ standIn }) => standIn === key)) check(key, `services.${key}`);
  }
  for (const [name, settings] of Object.entries(config.environments ?? {})) {
    for (const { environment, key, where } of replacements) if (environment === name) check(key, where);
    const unknown = Object.keys(settings.parameters ?? {}).find((key) => !parameters.has(key));
    if (unknown) throw configError(`environments.${name}.parameters.${unknown}`, 'there is no such parameter');
  }
}
