import type { Entry } from './additions';
import { configError, keysOf } from './class-lookup';
import { local, packageExport, partsOf, type Code } from './code';
import type { ContainerPlan } from './container-plan';
import type { WiringContext } from './context';
import { emptyDraft, lowerFirst, type Draft } from './draft';
import { nameOfClass, type KnownClass } from './knowledge';
import type { Environment, Registration } from './model';
import { Unportable } from './porter';
import type { Registry } from './registry';
import { construction } from './to-code';

export function isNamedBy({ registration, target, aliasOf }: Entry, key: string): boolean {
  return (
    [registration.id, aliasOf, ...(target ? keysOf(target) : [])].includes(key) ||
    (!target && registration.id === lowerFirst(key))
  );
}

/** The classes that stand in for others. They are built with their defaults, which therefore stay. */
export function standIns({ config, lookup }: WiringContext): KnownClass[] {
  return Object.entries(config.environments ?? {}).flatMap(([name, { services = {} }]) =>
    Object.entries(services).map(([key, standIn]) => lookup.one(standIn, `environments.${name}.services.${key}`)),
  );
}

/** The services that the config passes to stand-ins, which the container has to hold in every environment. */
export function standInDependencies(context: WiringContext, plan: ContainerPlan): Draft[] {
  const code = standIns(context).flatMap((standIn) =>
    configuredArguments(context, plan, standIn).flatMap((it) => it ?? []),
  );
  return partsOf(code, 'service').flatMap(({ id }) => plan.drafts.byId.get(id) ?? []);
}

function configuredArguments(
  { signatures }: WiringContext,
  plan: ContainerPlan,
  standIn: KnownClass,
): (Code | undefined)[] {
  const signature = signatures.of(standIn);
  const draft = emptyDraft('', { base: nameOfClass(standIn) }, { target: standIn, signature });
  plan.arguments.prepare(draft);
  return signature ? signature.slots.map((slot) => plan.arguments.own(draft, slot)) : draft.args;
}

/** A stand-in gets the arguments that the config gives it, and the run-time arguments that it has names for. */
function replaced(
  context: WiringContext,
  plan: ContainerPlan,
  registry: Registry,
  registration: Registration,
  standIn: KnownClass,
): Registration {
  const name = nameOfClass(standIn);
  const signature = context.signatures.of(standIn);
  const args = configuredArguments(context, plan, standIn);
  for (const { name: parameter, index, fallback, optional, rest } of signature?.slots ?? []) {
    if (registration.runtimeArguments.some((it) => it.name === parameter)) args[index] = [local(parameter!)];
    if (args[index] || fallback || optional || rest || !signature!.module.typescript) continue;
    throw new Unportable(
      `its parameter \`${parameter ?? index + 1}\` needs a value under container.services.${name}.arguments`,
    );
  }
  const passed = args.slice(0, args.findLastIndex(Boolean) + 1).map((argument) => argument ?? ['undefined']);
  const uses = ({ name: argument }: { name: string }): boolean =>
    signature?.slots.some((slot) => slot.name === argument) === true;
  const runtimeArguments = registration.runtimeArguments.slice(
    0,
    registration.runtimeArguments.findLastIndex(uses) + 1,
  );
  const callee = standIn.kind === 'class' ? plan.drafts.porter.classOf(standIn) : [packageExport(standIn.source, name)];
  return { ...registration, runtimeArguments, locals: [], value: registry.finished(construction(callee, passed)) };
}

export function environmentsOf(
  context: WiringContext,
  plan: ContainerPlan,
  entries: Entry[],
  registry: Registry,
): Environment[] {
  const known = new Set([...registry.parameters.keys(), ...(plan.existing?.parameters ?? []).map(({ name }) => name)]);
  const environments = Object.entries(context.config.environments ?? {}).map(([name, settings]): Environment => {
    const services = Object.entries(settings.services ?? {}).flatMap(([key, standIn]) => {
      const where = `environments.${name}.services.${key}`;
      try {
        const matching = entries.filter((entry) => isNamedBy(entry, key));
        return matching.map(({ registration }) =>
          replaced(context, plan, registry, registration, context.lookup.one(standIn, where)),
        );
      } catch (error) {
        if (!(error instanceof Unportable)) throw error;
        throw configError(where, `${standIn} cannot be used, because ${error.message}`);
      }
    });
    const parameters = Object.entries(settings.parameters ?? {})
      .filter(([key]) => known.has(key))
      .map(([key, json]) => plan.services.parameters.of(key, json, `environments.${name}.parameters.${key}`));
    return { name, services, parameters };
  });
  return environments.filter(({ services, parameters }) => services.length + parameters.length > 0);
}
