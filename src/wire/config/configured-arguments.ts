import type * as t from '@babel/types';
import { UserError } from '../../project/user-error';
import { configError, defaultClassOf, configKeysOf, namedTypeOf, ownValue } from './class-lookup';
import { newExpression, serviceOf, type Code } from '../code/code';
import type { Json } from './config-values';
import type { ConfiguredServices } from './configured-services';
import type { WiringContext } from '../context';
import type { DraftRegistration } from '../registrations/draft';
import { declaringSlotOf } from '../defaults/forwarding';
import { allSlots, type ConstructorSlot } from '../defaults/signature';
import { nameOfClass } from '../known-classes';

/** Finds a constructor's arguments in the config, and from the types of its parameters. */
export class ConfiguredArguments {
  constructor(
    private readonly context: WiringContext,
    private readonly services: ConfiguredServices,
  ) {}

  /** The entry under `services` that gives this draft arguments. */
  private settingsOf({ fixedId, target }: DraftRegistration): { key?: string; arguments?: Record<string, Json> } {
    return this.context.settingsOf(fixedId, target).find((it) => it.arguments) ?? {};
  }

  /** Rejects names that the constructor lacks. A package's class has no names to go by, so its arguments are numbered. */
  prepare(draft: DraftRegistration): void {
    const { key, arguments: given = {} } = this.settingsOf(draft);
    const names = draft.signature ? allSlots(draft.signature).flatMap(({ name }) => name ?? []) : [];
    for (const [name, json] of Object.entries(given)) {
      const where = `services.${key}.arguments.${name}`;
      if (names.includes(name)) continue;
      if (draft.signature || !/^\d$/.test(name)) {
        const choice = draft.signature ? `it has ${names.join(', ') || 'none'}` : 'number its arguments from "0"';
        throw configError(where, `${draft.target ? nameOfClass(draft.target) : key} has no such parameter; ${choice}`);
      }
      if (draft.isInPlace || draft.spreads || draft.passed[Number(name)]?.runtimeName) continue;
      draft.args[Number(name)] = this.services.value(json, where);
      draft.args = Array.from(draft.args, (argument) => argument ?? ['undefined']);
      draft.value = newExpression(draft.callee, draft.args);
    }
  }

  /** The argument that the service's own settings give. */
  own(draft: DraftRegistration, { name = '' }: ConstructorSlot): Code | undefined {
    const { key, arguments: given } = this.settingsOf(draft);
    const json = ownValue(given, name);
    return json === undefined ? undefined : this.services.value(json, `services.${key}.arguments.${name}`);
  }

  /** From the most particular to the least: the service's own argument, a binding, an alias, the type alone. */
  of(draft: DraftRegistration, slot: ConstructorSlot): Code | undefined {
    const { config } = this.context;
    const { services } = this;
    const argument = this.own(draft, slot);
    if (argument) return argument;
    if (draft.passed[slot.index] && !slot.key) return undefined;
    if (!config.bind && !config.aliases && !draft.autowires) return undefined;

    const type = namedTypeOf(slot);
    const [binding] = this.bindingsFor(draft, slot);
    const bound = binding === undefined ? undefined : config.bind?.[binding];
    if (bound !== undefined) return services.value(bound, `bind.${binding}`);
    if (type && !type.isList && ownValue(config.aliases, type.name))
      return services.alias(type.name, this.typeOf(slot));
    const declaring = declaringSlotOf(slot);
    const isRequired = [slot, declaring].every((it) => !it.fallback && !it.optional);
    return draft.autowires && isRequired ? this.autowired(slot) : undefined;
  }

  /** The keys of the config that speak of this parameter, starting with the one that counts. */
  settingsFor(draft: DraftRegistration, slot: ConstructorSlot): string[] {
    const { config } = this.context;
    const { name = '' } = slot;
    const { key, arguments: given } = this.settingsOf(draft);
    const hasOwn = ownValue(given, name) !== undefined;
    const type = namedTypeOf(slot);
    return [
      ...(hasOwn ? [`services.${key}.arguments.${name}`] : []),
      ...this.bindingsFor(draft, slot).map((it) => `bind.${it}`),
      ...(type && !type.isList && ownValue(config.aliases, type.name) ? [`aliases.${type.name}`] : []),
    ];
  }

  private bindingsFor({ fixedId, target }: DraftRegistration, slot: ConstructorSlot): string[] {
    const { bind } = this.context.config;
    const { name = '' } = slot;
    const type = namedTypeOf(slot);
    const written = type ? type.name + (type.isList ? '[]' : '') : defaultClassOf(slot);
    const keys = [`${written} $${name}`, `$${name}`, written ?? ''].filter((it) => ownValue(bind, it) !== undefined);
    // A class that is bound in place of Pool may build a plain Pool for itself.
    const ownNames = [fixedId, ...(target ? configKeysOf(target) : [])].map((it) => `@${it}`);
    return type ? keys : keys.filter((key) => !ownNames.some((it) => it === bind?.[key]));
  }

  private typeOf(slot: ConstructorSlot, node = slot.annotation): Code | undefined {
    return node && this.services.drafter.copier.type(node, slot.signature);
  }

  private autowired(slot: ConstructorSlot): Code {
    const { services } = this;
    const { owner } = slot.signature;
    const type = namedTypeOf(slot);
    const subject = `${owner.module.path}: cannot autowire \`${slot.name ?? `argument ${slot.index + 1}`}\` of ${owner.name}`;
    const { lookup } = this.context;

    if (
      type?.isList &&
      (lookup.implementationsOf(type.name, owner).length > 0 || services.taggedWith(type.name).length > 0)
    ) {
      const element = elementTypeOf(slot.annotation);
      return services.tagged(type.name, 'autowire', element && this.typeOf(slot, element), owner);
    }
    const all = type && !type.isList ? lookup.candidatesFor(type.name, slot) : [];
    const [only, ...others] = all.filter((node) => node !== owner && !services.isDecorator(node));
    if (!type || !only)
      throw new UserError(
        `${subject}; give it a value under container.bind or container.services.${owner.name}.arguments`,
      );
    if (others.length > 0) {
      const candidates = [only, ...others].map(({ id }) => id).join(', ');
      throw new UserError(
        `${subject}: ${type.name} is implemented by ${candidates}; choose one under container.aliases`,
      );
    }
    return only.name === type.name
      ? serviceOf(services.ofClass(only, 'autowire'))
      : services.alias(type.name, this.typeOf(slot), only);
  }
}

/** `A` for `A[]`, `readonly A[]` and `Array<A>`. */
function elementTypeOf(list: t.TSType | undefined): t.TSType | undefined {
  if (list?.type === 'TSTypeOperator') return elementTypeOf(list.typeAnnotation);
  if (list?.type === 'TSTypeReference') return list.typeParameters?.params[0];
  return list?.type === 'TSArrayType' ? list.elementType : undefined;
}
