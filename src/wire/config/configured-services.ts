import { obtain } from '../../project/helpers/collections';
import type { ClassNode, KnownClass } from '../../graph/types';
import { signatureOf } from '../defaults/signature';
import { configError, configKeysOf, ownValue } from './class-lookup';
import { arrayOf, codeFingerprint, newExpression, serviceOf, type Code } from '../code/code';
import { ConfiguredParameters, valueCode, type Json, type References } from './config-values';
import type { WiringContext } from '../context';
import { lowerFirst, upperFirst } from '../../source/names';
import type { DraftRegistration } from '../registrations/draft';
import type { RegistrationDrafter } from '../registrations/drafter';
import type { ExistingContainer } from '../model';
import { unlessRefused, Unportable } from '../refusals';
import { typeService } from '../registrations/service-types';
import { nameOfClass } from '../known-classes';

const pluralOf = (tag: string): string => (/s$/.test(tag) ? tag : `${tag}s`);

/** The services that exist only because the config, or a parameter's type, asks for them. */
export class ConfiguredServices {
  readonly parameters: ConfiguredParameters;
  private readonly made = new Map<unknown, DraftRegistration>();
  /** References to a class wait until it is known how the code itself builds that class. */
  private readonly waiting: { reference: DraftRegistration; known: KnownClass; where: string }[] = [];
  private readonly references: References;

  constructor(
    private readonly context: WiringContext,
    readonly drafter: RegistrationDrafter,
    private readonly existing: ExistingContainer | undefined,
  ) {
    const { es5 } = drafter.copier.destination;
    this.parameters = new ConfiguredParameters(context.config.parameters ?? {}, es5);
    this.references = {
      es5,
      service: (id, where) => this.service(id, where),
      tagged: (tag, where) => this.tagged(tag, where),
      parameter: (name, where) => {
        const found = existing?.parameters.find((it) => it.name === name) ?? this.parameters.get(name);
        if (!found) throw configError(where, `there is no parameter "${name}"`);
        return [{ kind: 'parameter', ...found }];
      },
    };
  }

  value(json: Json, where: string): Code {
    return valueCode(json, where, this.references);
  }

  /** A named instance, a service that the container has already, an alias or a class. */
  service(key: string, where: string): Code {
    const { services = {}, aliases = {} } = this.context.config;
    if (ownValue(services, key)?.class) return serviceOf(this.named(key));
    if (this.existing?.registrations.some(({ id }) => id === key)) return serviceOf({ id: key });
    if (Object.hasOwn(aliases, key)) return this.alias(key);
    return serviceOf(this.ofClass(this.context.lookup.one(key, where), where));
  }

  named(id: string): DraftRegistration {
    return obtain(this.made, `named ${id}`, () => {
      const where = `services.${id}.class`;
      if (!/^[A-Za-z_$][\w$]*$/.test(id))
        throw configError(`services.${id}`, 'the id must be usable as a variable name');
      return this.instance(this.context.lookup.one(this.context.config.services?.[id]?.class ?? id, where), where, {
        fixedId: id,
      });
    });
  }

  ofClass(known: KnownClass, where: string): DraftRegistration {
    return obtain(this.made, known, () => {
      const reference = this.drafter.add({ base: nameOfClass(known) }, { isReference: true });
      this.waiting.push({ reference, known, where });
      return reference;
    });
  }

  /** `type` is the interface as the container can name it. */
  alias(name: string, type?: Code, implementation?: ClassNode): Code {
    const where = `aliases.${name}`;
    const key = `alias ${name} ${implementation?.id}`;
    const made = this.made.get(key);
    if (made) return serviceOf(made);
    const draft = this.drafter.add({ base: name.replace(/^I(?=[A-Z][a-z])/, '') }, { type, aliasOf: name });
    this.made.set(key, draft);
    const wanted = this.context.config.aliases?.[name] ?? '';
    if (implementation) draft.value = serviceOf(this.ofClass(implementation, where));
    else if (wanted.startsWith('@')) draft.value = this.service(wanted.slice(1), where);
    else draft.value = serviceOf(this.ofClass(this.context.lookup.one(wanted, where), where));
    return serviceOf(draft);
  }

  /** Every implementation of an interface, and every service that has the tag. `user` is the class that takes them. */
  tagged(tag: string, where: string, element?: Code, user?: ClassNode): Code {
    const implementations = this.context.lookup
      .implementationsOf(tag, user)
      .filter((node) => node !== user && !this.isDecorator(node));
    const others = this.taggedWith(tag).filter(
      (key) => !implementations.some((node) => configKeysOf(node).includes(key)),
    );
    if (implementations.length + others.length === 0)
      throw configError(where, `nothing implements "${tag}" or has that tag`);
    const list = obtain(this.made, `tag ${tag} ${implementations.map(({ id }) => id)}`, () => {
      const items = [
        ...implementations.map((node) => serviceOf(this.ofClass(node, where))),
        ...others.map((key) => this.service(key, `services.${key}.tags`)),
      ];
      return this.drafter.add({ base: pluralOf(tag) }, { value: [arrayOf(items)], args: items, listOf: tag });
    });
    list.type ??= element && [...element, '[]'];
    return serviceOf(list);
  }

  /** The keys under `services` that have the tag. */
  taggedWith(tag: string): string[] {
    return Object.entries(this.context.config.services ?? {}).flatMap(([key, { tags }]) =>
      tags?.includes(tag) ? key : [],
    );
  }

  /** The tagged lists that the container has already, as they would be now. */
  existingLists(): DraftRegistration[] {
    const { config, lookup } = this.context;
    const tags = Object.values(config.services ?? {}).flatMap((settings) => settings.tags ?? []);
    const isInterface = (name: string): boolean =>
      (config.autowire !== undefined || JSON.stringify(config).includes(`"!tagged ${name}"`)) &&
      lookup.implementationsOf(name).length > 0;
    return (this.existing?.registrations ?? []).flatMap(({ id, result }) => {
      if (result?.type !== 'ArrayExpression') return [];
      const names = [upperFirst(id), upperFirst(id).replace(/s$/, '')];
      const tag = tags.find((it) => lowerFirst(pluralOf(it)) === id) ?? names.find(isInterface);
      return tag === undefined ? [] : this.drafter.draftsIn(this.tagged(tag, 'services'));
    });
  }

  isDecorator(node: ClassNode): boolean {
    return configKeysOf(node).some((key) => this.context.config.services?.[key]?.decorates !== undefined);
  }

  /** A new way to build the class, with nothing passed yet. */
  instance(known: KnownClass, where: string, details: Partial<DraftRegistration> = {}): DraftRegistration {
    const { drafter } = this;
    const { copier, graph } = drafter;
    const name = nameOfClass(known);
    const build = (): DraftRegistration => {
      const callee = drafter.calleeOf(known, () => copier.classOf(known));
      if (drafter.looksLikePromise(known, name))
        throw new Unportable('thenable', 'the container would take it for a promise');
      const signature = signatureOf(graph, known);
      const draft = drafter.add({ base: name }, { target: known, callee, signature, autowires: true, ...details });
      if (copier.destination.typescript) typeService(draft, {}, copier);
      draft.value = newExpression(callee, []);
      return draft;
    };
    return unlessRefused(build, ({ detail }) => {
      throw configError(where, `${name} cannot be registered, because ${detail}`);
    });
  }

  /** Points one waiting reference at its service. False if there was none. */
  resolveNext(): boolean {
    const next = this.waiting.shift();
    if (!next) return false;
    const { reference, known, where } = next;
    reference.value = serviceOf(this.builtAlready(known, where) ?? this.instance(known, where));
    return true;
  }

  /** The service by which the container or the code builds the class already. */
  private builtAlready(known: KnownClass, where: string): { id: string } | undefined {
    const { existing, drafter } = this;
    const named = this.context.config.services ?? {};
    const registered = (existing?.registrations ?? []).filter(
      ({ id, isFactory, reusable, built }) => reusable && !isFactory && !named[id]?.class && built?.includes(known),
    );
    if (registered.length > 0) return registered.find(({ id }) => configKeysOf(known).includes(id)) ?? registered[0];
    const found = drafter.ofClass(known).filter(({ site, isFactory, isInPlace }) => site && !isFactory && !isInPlace);
    const ways = new Map(
      found.map((draft) => [codeFingerprint(draft.passed.flatMap((it) => [...(it?.code ?? []), ','])), draft]),
    );
    if (ways.size < 2 || ways.has('')) return ways.get('') ?? found[0];
    throw configError(
      where,
      `${nameOfClass(known)} is built in ${ways.size} ways; declare a named instance and refer to that`,
    );
  }
}
