import { signatureOf } from '../defaults/signature';
import type { ClassRegistration } from '../registrations/additions';
import { configError, configKeysOf } from './class-lookup';
import { local, namesInCode, newExpression, partsOf, type Code } from '../code/code';
import type { ContainerPlan } from '../container-plan';
import type { WiringContext } from '../context';
import { emptyDraft, type DraftRegistration } from '../registrations/draft';
import { lowerFirst } from '../../source/names';
import type { Environment, Registration } from '../model';
import { passedArguments } from '../registrations/passed-arguments';
import { unlessRefused, Unportable, type Refusal } from '../refusals';
import type { Registry } from '../registrations/registry';
import { nameOfClass } from '../known-classes';
import type { KnownClass } from '../../graph/types';
import { sole } from '../../project/helpers/collections';

interface Container {
  plan: ContainerPlan;
  registry: Registry;
  entries: ClassRegistration[];
}

export function isNamedBy({ registration, target, aliasOf }: ClassRegistration, key: string): boolean {
  return (
    [registration.id, aliasOf, ...(target ? configKeysOf(target) : [])].includes(key) ||
    (!target && registration.id === lowerFirst(key))
  );
}

/** The classes that stand in for others. They are built with their defaults, which therefore stay. */
export const standIns = ({ replacements, lookup }: WiringContext): KnownClass[] =>
  replacements.map(({ standIn, where }) => lookup.one(standIn, where));

/** The services that the config passes to stand-ins, which the container has to hold in every environment. */
export function standInDependencies(context: WiringContext, plan: ContainerPlan): DraftRegistration[] {
  const code = standIns(context).flatMap((standIn) => configuredArguments(plan, standIn).flatMap((it) => it ?? []));
  return plan.drafter.draftsIn(code);
}

function configuredArguments(plan: ContainerPlan, standIn: KnownClass): (Code | undefined)[] {
  const signature = signatureOf(plan.drafter.graph, standIn);
  const draft = emptyDraft({ base: nameOfClass(standIn) }, { target: standIn, signature });
  plan.arguments.prepare(draft);
  return signature ? signature.slots.map((slot) => plan.arguments.own(draft, slot)) : draft.args;
}

/** What the replaced service passes to the same constructor, or else the only other service that calls it. */
function borrowedArguments(
  { graph }: WiringContext,
  own: ClassRegistration,
  entries: ClassRegistration[],
  standIn: KnownClass,
): Code[] {
  const signature = signatureOf(graph, standIn);
  const isAlike = ({ target }: ClassRegistration): boolean => !!signature && signatureOf(graph, target) === signature;
  const like = isAlike(own) ? own : sole(entries.filter(isAlike));
  return (like && passedArguments(like)) ?? [];
}

/**
 * A stand-in gets the arguments that the config gives it and the run-time arguments, by name or else in order. One that
 * inherits a constructor gets what the container passes to that.
 */
function replaced(
  context: WiringContext,
  { plan, registry, entries }: Container,
  entry: ClassRegistration,
  standIn: KnownClass,
): Registration {
  const { registration } = entry;
  const name = nameOfClass(standIn);
  const signature = signatureOf(context.graph, standIn);
  const slots = signature?.slots ?? [];
  const args = configuredArguments(plan, standIn);
  const borrowed = borrowedArguments(context, entry, entries, standIn);
  const unnamed = registration.runtimeArguments.filter(
    (it) => !it.rest && slots.every((slot) => slot.name !== it.name),
  );
  for (const { name: parameter, index, fallback, optional, rest } of slots) {
    const given = registration.runtimeArguments.find((it) => it.name === parameter);
    if (given) args[index] = [local(given.name)];
    if (args[index] || rest) continue;
    const same = borrowed[index] && partsOf(borrowed[index], 'local').length === 0 ? borrowed[index] : undefined;
    // A plain container cannot pass services here, so the default is better where there is one.
    const keepsDefault = fallback && plan.library === 'plain' && partsOf(same ?? [], 'service').length > 0;
    const next = same || fallback ? undefined : unnamed.shift();
    args[index] = next ? [local(next.name)] : keepsDefault ? undefined : same;
    if (args[index] || fallback || optional || !signature?.module.typescript) continue;
    throw new Unportable(
      'missing-argument',
      `its parameter \`${parameter ?? index + 1}\` needs a value under container.services.${name}.arguments`,
    );
  }
  const passed = args.slice(0, args.findLastIndex(Boolean) + 1).map((argument) => argument ?? ['undefined']);
  const used = new Set(namesInCode(passed.flat(), 'local'));
  const count = registration.runtimeArguments.findLastIndex((it) => used.has(it.name)) + 1;
  const runtimeArguments = registration.runtimeArguments.slice(0, count);
  const callee = plan.drafter.copier.classOf(standIn);
  return { ...registration, runtimeArguments, locals: [], value: registry.finished(newExpression(callee, passed)) };
}

export function environmentsOf(
  context: WiringContext,
  plan: ContainerPlan,
  entries: ClassRegistration[],
  registry: Registry,
): Environment[] {
  const known = new Set([...registry.parameters.keys(), ...(plan.existing?.parameters ?? []).map(({ name }) => name)]);
  const environments = Object.entries(context.config.environments ?? {}).map(([name, settings]): Environment => {
    const replacements = context.replacements.filter(({ environment }) => environment === name);
    const services = replacements.flatMap(({ key, standIn, where }) => {
      const replace = (entry: ClassRegistration): Registration =>
        replaced(context, { plan, registry, entries }, entry, context.lookup.one(standIn, where));
      const refuse = ({ detail }: Refusal): never => {
        throw configError(where, `${standIn} cannot be used, because ${detail}`);
      };
      return unlessRefused(() => entries.filter((entry) => isNamedBy(entry, key)).map(replace), refuse);
    });
    const parameters = Object.entries(settings.parameters ?? {})
      .filter(([key]) => known.has(key))
      .map(([key, json]) => plan.services.parameters.of(key, json, `environments.${name}.parameters.${key}`));
    return { name, services, parameters };
  });
  return environments.filter(({ services, parameters }) => services.length + parameters.length > 0);
}
