import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';
import type { Access, RegisterCall } from '../../facts/access-types';
import { StepKind, valuesOfSteps } from '../../facts/steps';
import { nameOf, rootOf, UNKNOWN, valueAt, type ValueId } from '../../facts/values';
import { append, obtain, sole } from '../../project/helpers/collections';
import type { Graph } from '../graph';
import { HomeMadeRegistries } from './home-made';
import { isRegistering, libraryNamed, libraryOf, type Library } from './libraries';
import { classBehind } from './services';
import { heldInStaticMember, SharedObjects, singletonsOf } from './shared-objects';
import { DeclaredTypes } from './declared-types';
import type { ClassNode, KnownClass, Module, Referent } from '../types';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import { contains } from '../../project/syntax';
import { referentsNamed } from '../modules';

/** A place where code fetches something that it could have been given. */
export interface Lookup {
  kind: 'locator' | 'singleton' | 'global' | 'env';
  module: Module;
  access: Access;
  owner: ClassNode | undefined;
  /** The key, class or variable; undefined if only running the code would tell. */
  subject: string | undefined;
  target?: KnownClass;
  /** For an accessor that picks among several classes, all of them. */
  alternatives?: KnownClass[];
  /** For a locator, in words: `the tsyringe container`. */
  container?: string;
  library?: Library;
  /** The access goes on to call the service, as `cradle.send(mail)` does. */
  callsService?: boolean;
  /** What is fetched may be a plain value, as `Colours.red` is. Then it is no look-up. */
  mayBeValue?: boolean;
  /** It only supplies what a caller leaves out. */
  isDefault: boolean;
}

type Found = Pick<
  Lookup,
  'kind' | 'subject' | 'target' | 'alternatives' | 'mayBeValue' | 'container' | 'library' | 'callsService'
>;

const GENERATED = 'the container';
const HOME_MADE = 'a registry';

/** Tells look-ups from their look-alikes by what the receiver is. */
class Locators {
  private readonly found = new Map<Module, Lookup[]>();
  private readonly registries: HomeMadeRegistries;
  private readonly shared: SharedObjects;
  readonly types: DeclaredTypes;
  /** What a `createContainer` function returns, and the file that holds it. */
  private readonly generated = new Map<Referent, Module>();
  /** The files that declare a `createContainer` function, as every container that `wire` starts does. */
  private readonly containerFiles = new Set<Module>();
  private readonly classesByName = new Map<string, ClassNode[]>();

  constructor(private readonly graph: Graph) {
    const { resolver } = graph;
    const modules = [...graph.modules.values()].filter((it) => it.file.role !== 'test');
    this.registries = new HomeMadeRegistries(resolver, modules);
    this.shared = new SharedObjects(resolver, modules);
    this.types = new DeclaredTypes(resolver, modules);
    for (const module of modules) {
      for (const node of module.classes) append(this.classesByName, node.name.toLowerCase(), node);
      for (const code of referentsNamed(resolver, module, FACTORY_FUNCTION)) {
        if (code.kind !== 'function' || code.module !== module) continue;
        this.containerFiles.add(module);
        for (const made of resolver.returned(code)) {
          const builds =
            made.kind === 'object' && resolver.member(made, null).some((it) => classBehind(resolver, [it]));
          if (builds) this.generated.set(made, module);
        }
      }
    }
  }

  /** The look-ups of a file, in order, without those that are proper: at an entry point or in a registration. */
  in(module: Module): Lookup[] {
    return obtain(this.found, module, () => {
      const all = module.facts.accesses.flatMap((access) => this.lookupAt(module, access) ?? []);
      const locators = all.filter((it) => it.kind === 'locator');
      // `Registry.getInstance().get('mailer')` is one look-up, of the mailer, and not a second one of the registry.
      const leadsToAnother = ({ access }: Lookup): boolean =>
        locators.some(
          (it) =>
            it.access.start === access.start &&
            it.access.end > access.end &&
            it.access.receiver !== undefined &&
            this.isReceiver(module, access, it.access.receiver),
        );
      return all.filter((it) => !leadsToAnother(it)).sort((a, b) => a.access.start - b.access.start);
    });
  }

  /** The container that a value is, in words. */
  containerIn(module: Module, id: ValueId): string | undefined {
    const referents = this.mayBe(module, id);
    const library = referents.map((it) => libraryOf(this.graph.resolver, it)).find(Boolean);
    if (library) return `the ${library.name} container`;
    if (this.generatedIn(module, id, referents).length > 0) return GENERATED;
    return referents.some((it) => this.registries.isRegistry(it)) ? HOME_MADE : undefined;
  }

  isContainerClass(node: ClassNode): boolean {
    const instance = this.graph.resolver.referents.instance(node, true);
    return libraryOf(this.graph.resolver, instance) !== undefined || this.registries.isRegistry(instance);
  }

  private mayBe(module: Module, id: ValueId): Referent[] {
    return [...this.graph.flow.mayHold(module, id), ...this.types.instancesOf(this.types.of(module, id))];
  }

  private isReceiver({ facts }: Module, inner: Access, receiver: ValueId): boolean {
    const value = valueAt(facts.values, receiver);
    return receiver === inner.value || (value.kind === 'result' && value.of === inner.value);
  }

  private lookupAt(module: Module, access: Access): Lookup | undefined {
    const node = access.owner === undefined ? undefined : module.classes[access.owner];
    const owner = node?.facts.form === 'plain-function' ? undefined : node;
    const found = access.inRegistration ? undefined : this.recognise(module, access);
    if (!found || (found.kind === 'singleton' && found.target === owner)) return undefined;
    // A wrapper hands its caller's key on, and the caller is the one who looks up.
    if (found.kind === 'locator' && found.subject === undefined && this.isWrapper(module, access)) return undefined;
    if (!owner && (found.kind === 'env' || access.write || this.isCompositionRoot(module, found))) return undefined;
    if (found.kind === 'locator' && this.isStartUpRequest(module, owner, access)) return undefined;
    const defaults = [
      ...(owner?.facts.ownConstructor?.parameters ?? []),
      ...(owner?.facts.lookups.filter((it) => it.use.kind === 'default') ?? []),
    ];
    return { ...found, module, access, owner, isDefault: defaults.some((it) => contains(it, access)) };
  }

  /** `wire` makes functions and static methods ask its container for what they used to build. That is start-up code. */
  private isStartUpRequest(module: Module, owner: ClassNode | undefined, access: Access): boolean {
    const isStatic = owner?.facts.methods.findLast(({ start }) => start <= access.start)?.static === true;
    if ((owner && !isStatic) || access.receiver === undefined) return false;
    const { values } = module.facts;
    const root = rootOf(values, access.receiver);
    const bindings = root.kind === 'variable' ? root.holds.map((id) => rootOf(values, id)) : [root];
    return bindings.some((it) => {
      const home =
        (it.kind === 'import' || it.kind === 'require') && this.graph.resolver.index.targetOf(module, it.source);
      return !!home && this.containerFiles.has(home);
    });
  }

  private isWrapper(module: Module, { value }: Access): boolean {
    const { referents } = this.graph.resolver;
    return module.facts.keyedUses.some(
      ([index, , id]) => id === value && this.registries.wrapsLibrary(referents.function(module, index)),
    );
  }

  private isCompositionRoot(module: Module, { kind }: Found): boolean {
    if (this.graph.project.entryPoints.includes(module.path) || [...this.generated.values()].includes(module))
      return true;
    return kind === 'locator' && this.fillsContainer(module);
  }

  private readonly fillsContainer = memoise((module: Module): boolean => {
    const registers = (callee: ValueId): boolean => this.graph.resolver.resolve(module, callee).some(isRegistering);
    const adds = ([id]: RegisterCall): boolean => {
      const callee = valueAt(module.facts.values, id);
      return (
        callee.kind === 'member' &&
        /^(add|register|set)/.test(callee.name ?? '') &&
        !!this.containerIn(module, callee.of)
      );
    };
    return (
      this.registries.fillers.has(module) ||
      module.facts.registrations.some(adds) ||
      valuesOfSteps(module.facts.functions, StepKind.call).some(registers)
    );
  });

  private recognise(module: Module, access: Access): Found | undefined {
    const { resolver } = this.graph;
    const { kind, name, key } = access;
    if (kind === 'env') return { kind, subject: name };
    if (kind === 'global') {
      const referents = access.write ? [] : this.shared.globalOf(module, access);
      const instances = referents?.filter((it) => it.kind !== 'function') ?? [];
      return referents && { kind, subject: key ? `${name}.${key}` : name, target: classBehind(resolver, instances) };
    }
    const located = this.locatorAt(module, access);
    if (located) return located;
    const targets = singletonsOf(resolver, module, access);
    const [target] = targets;
    if (!target) return kind === 'property' ? this.staticRegistryAt(module, access) : undefined;
    return {
      kind: 'singleton',
      subject: target.kind === 'class' ? target.name : (target.path.at(-1) ?? target.source),
      target,
      alternatives: targets.length > 1 ? targets : undefined,
    };
  }

  private staticRegistryAt(module: Module, access: Access): Found | undefined {
    const { resolver } = this.graph;
    const target = classBehind(resolver, heldInStaticMember(resolver, module, access));
    return target && { kind: 'locator', container: HOME_MADE, subject: access.name, target, mayBeValue: true };
  }

  private locatorAt(module: Module, access: Access): Found | undefined {
    const { resolver } = this.graph;
    const { receiver, name = '', kind } = access;
    const receivers = receiver === undefined ? [] : this.mayBe(module, receiver);
    const byKey = (container: string): Found => this.located(container, access.key, module, access.keyValue);
    for (const library of receivers.flatMap((it) => libraryOf(resolver, it) ?? [])) {
      if (!library.lookups)
        return { ...this.located(`the ${library.name} container`, name), library, callsService: kind === 'call' };
      if (kind === 'call' && library.lookups.test(name)) return { ...byKey(`the ${library.name} container`), library };
    }
    const receiverName = nameOf(valueAt(module.facts.values, receiver ?? UNKNOWN)) ?? '';
    const named = libraryNamed(receivers, receiverName);
    if (named?.lookups?.test(name)) return byKey(`the ${named.name} container`);
    if (kind === 'call' && this.registries.isLookup(module, access, receivers)) return byKey(HOME_MADE);

    const containers = receiver === undefined ? [] : this.generatedIn(module, receiver, receivers);
    const offered = containers.flatMap((it) => resolver.member(it, name)).filter((it) => it.kind !== 'unknown');
    const services = kind === 'property' ? this.shared.propertyOf(module, access, receivers) : [];
    if (offered.length > 0 ? name === 'createScope' : services.length === 0) return undefined;
    const container = offered.length > 0 ? GENERATED : HOME_MADE;
    return { kind: 'locator', container, subject: name, target: classBehind(resolver, [...offered, ...services]) };
  }

  /** The generated containers that a value is, or whose `Services` type it has. */
  private generatedIn(module: Module, id: ValueId, referents: readonly Referent[]): Referent[] {
    if (this.generated.size === 0) return [];
    const types = this.types.of(module, id);
    const isTypeOf = (home: Module): boolean =>
      types.some((it) => it.module === home && /^(Services|Container)$/.test(it.name));
    return [...this.generated].flatMap(([made, home]) => (referents.includes(made) || isTypeOf(home) ? made : []));
  }

  private located(container: string, key: string | undefined, module?: Module, keyValue?: ValueId): Found {
    const { resolver } = this.graph;
    const named = module && keyValue !== undefined ? resolver.resolve(module, keyValue) : [];
    const namesakes = this.classesByName.get(key?.split('.').at(-1)?.toLowerCase() ?? '') ?? [];
    const target =
      named.find((it) => it.kind === 'class') ??
      classBehind(resolver, key === undefined ? [] : this.registries.registeredUnder(key)) ??
      sole(namesakes);
    return { kind: 'locator', container, subject: key, target };
  }
}

export const locatorsOf = memoiseWeakly((graph: Graph) => new Locators(graph));
