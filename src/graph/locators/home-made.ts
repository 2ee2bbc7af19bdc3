import type { Access, KeyedUse } from '../../facts/access-types';
import { nameOf, PRIMITIVE, rootOf, valueAt, type ValueId } from '../../facts/values';
import { append, obtain, reachable } from '../../project/helpers/collections';
import { libraryOf } from './libraries';
import { mayBeService } from './services';
import type { ValueResolver } from '../resolve/resolver';
import type { FunctionReferent, Module, Referent } from '../types';
import { referentsNamed } from '../modules';
import { memoise } from '../../project/helpers/memoise';

const NAMED_AS_REGISTRY = /container|locator|services|serviceManager|injector/i;
const NAMED_AS_LOOKUP = /^_?(try)?(get|resolve|lookup|locate|make)/i;

/** A collection that some function reads or writes by key. */
interface Store {
  /** There is one of it, not one in each instance of a general-purpose class. */
  isSingle: boolean;
  isNamedAsRegistry: boolean;
  isWritten: boolean;
  /** The constant keys under which something like a service is put in it. */
  keys: Set<string>;
}

/** `Tokens.Mailer` is the same key under whatever name `Tokens` was imported. */
const lastPart = (key: string): string => key.replace(/^[A-Z][\w$]*\./, '.');

const isMap = (referent: Referent): boolean => referent.kind === 'external' && referent.source === 'Map';

/**
 * Finds the registries that a project has made for itself. One is a collection that is filled with services under
 * constant keys, and read by key: a cache has no constant keys, and settings are not services.
 */
export class HomeMadeRegistries {
  private readonly uses = new Map<FunctionReferent, KeyedUse[]>();
  private readonly stores = new Map<string, Store>();
  /** Everything that is registered under each key, with any container. */
  private readonly registered = new Map<string, Referent[]>();
  /** For each key, the files that put a service in a module-level `Map` under it. */
  private readonly mapWriters = new Map<string, Module[]>();
  /** What the tokens of `registerSingleton(Token, Class)` are. Tokens from one factory are the same thing. */
  private readonly tokens = new Set<Referent>();
  /** The files that put services in a registry. */
  readonly fillers = new Set<Module>();

  constructor(
    private readonly resolver: ValueResolver,
    modules: readonly Module[],
  ) {
    for (const module of modules) {
      for (const use of module.facts.keyedUses) append(this.uses, resolver.referents.function(module, use[0]), use);
    }
    for (const [code, uses] of this.uses) {
      for (const [, kind, id] of uses) if (kind === 'write') this.storeOf(code, id).isWritten = true;
    }
    for (const module of modules) {
      for (const [callee, key, id] of module.facts.registrations) this.register(module, callee, key, id);
    }
  }

  registeredUnder(key: string): readonly Referent[] {
    return this.registered.get(key) ?? [];
  }

  /** Whether the call asks a registry for a constant key. With any other key it is a dispatch table. */
  isLookup(module: Module, access: Access, receivers: readonly Referent[]): boolean {
    const { key, name = '', receiver, keyValue } = access;
    const callees =
      receiver === undefined
        ? this.resolver.resolve(module, access.value)
        : receivers.flatMap((it) => this.resolver.member(it, name));
    if (key === undefined) return callees.some((it) => it.kind === 'function' && this.wrapsLibrary(it));
    if (callees.some((it) => it.kind === 'function' && this.looksUp(it, key))) return true;
    if (receiver === undefined || !/^(get|resolve)$/.test(name)) return false;
    if (receivers.some(isMap)) {
      return this.isModuleLevel(module, receiver) && (this.mapWriters.get(key) ?? []).some((it) => it !== module);
    }
    // An accessor that is handed to a callback cannot be traced, but a service token fits nothing else.
    const isUntraced = receivers.some((it) => it.kind === 'unknown');
    const readsByKey = callees.some((it) => it.kind === 'function' && this.storesOf(it, 'read').length > 0);
    return (
      (isUntraced || readsByKey) &&
      keyValue !== undefined &&
      this.resolver.resolve(module, keyValue).some((it) => this.tokens.has(it))
    );
  }

  /** Whether it is an object, a module or an instance with a function that looks services up. */
  readonly isRegistry = memoise((referent: Referent): boolean => {
    const members =
      referent.kind === 'instance'
        ? referent.of.facts.methods.flatMap((it) => (it.static ? [] : this.resolver.member(referent, it.name)))
        : referent.kind === 'object' || referent.kind === 'module'
          ? this.resolver.member(referent, null)
          : [];
    return members.some((it) => it.kind === 'function' && this.looksUp(it, undefined));
  });

  private looksUp(start: FunctionReferent, key: string | undefined): boolean {
    if (!this.uses.has(start)) return false;
    const returns = start.module.facts.functions[start.index]?.returns ?? [];
    if (!returns.some((id) => id !== PRIMITIVE && valueAt(start.module.facts.values, id).kind !== 'this')) return false;
    const holdsServices = ({ keys, isSingle, isNamedAsRegistry, isWritten }: Store): boolean =>
      (key !== undefined && keys.has(lastPart(key))) || (isSingle && keys.size > 0) || (isNamedAsRegistry && isWritten);
    // All that a table holds is known, so it shows whether the function hands that out or only consults it.
    const handsOut = ({ isWritten }: Store): boolean =>
      isWritten || this.resolver.returned(start).some((it) => it.kind !== 'primitive' && it.kind !== 'unknown');
    return this.storesOf(start, 'read').some((it) => holdsServices(it) && handsOut(it)) || this.wrapsLibrary(start);
  }

  /** Whether the function only stands in for a library's look-up: its key goes in and the service comes out. */
  wrapsLibrary(code: FunctionReferent): boolean {
    const { resolver } = this;
    if (code.method && !NAMED_AS_LOOKUP.test(code.method.facts.name)) return false;
    return (this.uses.get(code) ?? []).some(([, kind, id]) => {
      const callee = valueAt(code.module.facts.values, id);
      if (kind !== 'forward' || callee.kind !== 'member') return false;
      const name = callee.name ?? '';
      const isResult = (it: Referent): boolean => it.kind === 'external' && it.path.slice(-2).join('') === `${name}()`;
      const libraries = resolver.resolve(code.module, callee.of).map((it) => libraryOf(resolver, it));
      return libraries.some((it) => it?.lookups?.test(name)) && resolver.returned(code).some(isResult);
    });
  }

  /** The stores that a function uses, itself or through those that it hands its key to. */
  private storesOf(start: FunctionReferent, wanted: 'read' | 'write'): Store[] {
    const forwarded = (code: FunctionReferent): FunctionReferent[] =>
      (this.uses.get(code) ?? [])
        .flatMap(([, kind, id]) => (kind === 'forward' ? this.resolver.resolve(code.module, id) : []))
        .filter((it) => it.kind === 'function');
    return [...reachable([start], forwarded)].flatMap((code) =>
      (this.uses.get(code) ?? []).flatMap(([, kind, id]) => (kind === wanted ? this.storeOf(code, id) : [])),
    );
  }

  private storeOf({ module, method }: Pick<FunctionReferent, 'module' | 'method'>, id: ValueId): Store {
    const name = nameOf(valueAt(module.facts.values, id)) ?? String(id);
    const isSingle = rootOf(module.facts.values, id).kind !== 'this';
    return obtain(this.stores, `${module.path}#${isSingle ? '' : method?.owner.name}.${name}`, () => ({
      isSingle,
      isNamedAsRegistry: NAMED_AS_REGISTRY.test(`${name} ${method?.owner.name ?? ''}`),
      isWritten: false,
      keys: new Set(this.literalKeys(module, id).map(lastPart)),
    }));
  }

  /** The keys of `const services = { mailer: new Mailer() }`. */
  private literalKeys(module: Module, id: ValueId): string[] {
    return this.resolver.resolve(module, id).flatMap((store) =>
      (store.kind === 'object' ? store.value.members : []).flatMap(([key]) => {
        const referents = key === null ? [] : this.resolver.member(store, key);
        const made = referents.flatMap((it) => (it.kind === 'function' ? this.resolver.returned(it) : [it]));
        if (key === null || !made.some((it) => it.kind === 'instance' && mayBeService(this.resolver, it))) return [];
        for (const referent of referents) append(this.registered, key, referent);
        return [key];
      }),
    );
  }

  private isModuleLevel({ facts }: Module, id: ValueId): boolean {
    const root = rootOf(facts.values, id);
    return root.kind === 'variable' ? root.shared === true && !root.parameter : root.kind !== 'this';
  }

  private register(module: Module, calleeId: ValueId, key: string, id: ValueId): void {
    const services = this.resolver.resolve(module, id).filter((it) => mayBeService(this.resolver, it));
    if (services.length === 0) return;
    for (const service of services) append(this.registered, key, service);
    const callee = valueAt(module.facts.values, calleeId);
    const stores = this.resolver
      .resolve(module, calleeId)
      .flatMap((it) => (it.kind === 'function' ? this.storesOf(it, 'write') : []));
    if (callee.kind === 'member' && callee.name === 'set' && this.isModuleLevel(module, callee.of)) {
      if (this.resolver.resolve(module, callee.of).some(isMap)) {
        append(this.mapWriters, key, module);
        stores.push(this.storeOf({ module }, callee.of));
      }
    }
    for (const store of stores) store.keys.add(lastPart(key));
    if (stores.length > 0) this.fillers.add(module);
    if (/^(register|provide)(Singleton|Service|Scoped|Transient)?$/.test(nameOf(callee) ?? '')) {
      for (const referent of referentsNamed(this.resolver, module, key)) {
        if (referent.kind === 'function' || referent.kind === 'class') this.tokens.add(referent);
      }
    }
  }
}
