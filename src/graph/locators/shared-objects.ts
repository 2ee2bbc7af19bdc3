// Services that are shared without a container: singletons, globals, and objects that other files fill.
import type { Access } from '../../facts/access-types';
import { StepKind, valuesOfSteps } from '../../facts/steps';
import { rootOf, valueAt, type ValueId } from '../../facts/values';
import { append } from '../../project/helpers/collections';
import { mayBeService } from './services';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, FunctionReferent, KnownClass, Module, Referent } from '../types';

export const NAMED_AS_SINGLETON = /^[_#]?(get_?)?(shared|default)?(instance|singleton)$/i;

/** The classes whose instances a function reads from, or writes to, a place that outlives the call. */
function storedBy(resolver: ValueResolver, { module, index }: FunctionReferent, kind: StepKind): ClassNode[] {
  return valuesOfSteps([module.facts.functions[index]], kind)
    .filter((id) => rootOf(module.facts.values, id).kind !== 'this')
    .flatMap((id) => resolver.resolve(module, id))
    .flatMap((it) => (it.kind === 'instance' ? it.of : []));
}

/** Whether a function only hands out what a static member or a variable of its file holds, as `return App.db` does. */
function returnsWhatIsHeld({ module: { facts }, index }: FunctionReferent): boolean {
  const returns = facts.functions[index]?.returns ?? [];
  const isHeld = (id: ValueId): boolean => {
    const root = rootOf(facts.values, id);
    const isTopLevel = facts.topLevelNames.some(([, it]) => valueAt(facts.values, it) === root);
    return root.kind === 'subclass' || isTopLevel;
  };
  return returns.length > 0 && returns.every(isHeld);
}

/** A static getter may build a new instance each time. */
function isMadeOnEachRead(resolver: ValueResolver, holder: ClassNode, name: string | undefined): boolean {
  const getter = holder.facts.methods.find((it) => it.static && it.kind === 'get' && it.name === name)?.function;
  if (getter === undefined) return false;
  const code = resolver.referents.function(holder.module, getter);
  return sharedResultsOf(resolver, code, false).length === 0 && storedBy(resolver, code, StepKind.read).length === 0;
}

/** The instances that a class holds in a static member for others to use, as `App.db` does. */
export function heldInStaticMember(resolver: ValueResolver, module: Module, access: Access): Referent[] {
  const holders = access.receiver === undefined ? [] : resolver.resolve(module, access.receiver);
  const holder = holders.find((it) => it.kind === 'class');
  const user = access.owner === undefined ? undefined : module.classes[access.owner];
  if (!holder || (user && resolver.hierarchy?.isA(user, holder)) || isMadeOnEachRead(resolver, holder, access.name))
    return [];
  return resolver.resolve(module, access.value).filter((it) => it.kind === 'instance' || it.kind === 'external');
}

function sharedResultsOf(resolver: ValueResolver, code: FunctionReferent, isNamed: boolean): ClassNode[] {
  if (returnsWhatIsHeld(code)) return resolver.returned(code).flatMap((it) => (it.kind === 'instance' ? it.of : []));
  const stored = [
    ...storedBy(resolver, code, StepKind.write),
    ...(isNamed ? storedBy(resolver, code, StepKind.read) : []),
  ];
  if (stored.length === 0) return [];
  return resolver.returned(code).flatMap((it) => (it.kind === 'instance' && stored.includes(it.of) ? it.of : []));
}

/** For `this.one ??= track(new Tracker())`, where what is stored cannot be followed. */
function buildsAndKeeps(resolver: ValueResolver, { module, index }: FunctionReferent, node: ClassNode): boolean {
  const code = module.facts.functions[index];
  return (
    valuesOfSteps([code], StepKind.construct).some((id) => resolver.resolve(module, id).includes(node)) &&
    valuesOfSteps([code], StepKind.write).some((id) => code?.returns?.includes(id))
  );
}

/** The class whose one shared instance the access takes, or the classes among which it picks. */
export function singletonsOf(resolver: ValueResolver, module: Module, access: Access): KnownClass[] {
  const isNamed = NAMED_AS_SINGLETON.test(access.name ?? '');
  const holders = access.receiver === undefined ? [] : resolver.resolve(module, access.receiver);
  const holder = holders.find((it) => it.kind === 'class');
  const referents = resolver.resolve(module, access.value);
  if (access.kind === 'property') {
    const isOwn = (it: Referent): boolean =>
      it.kind === 'instance' && !!holder && !!resolver.hierarchy?.isRelated(it.of, holder);
    return holder && referents.some(isOwn) && !isMadeOnEachRead(resolver, holder, access.name) ? [holder] : [];
  }
  if (access.hasArguments && !isNamed) return [];
  // A package's code cannot be read, so here the convention decides.
  const [foreign] = holders;
  if (foreign?.kind === 'external') {
    const isClass = foreign.origin === 'package' && !foreign.path.some((it) => it === 'new' || it === '()');
    return isClass && isNamed && !access.hasArguments ? [foreign] : [];
  }
  if (holders.some((it) => it.kind === 'instance')) return [];
  const shared = referents.flatMap((it) => (it.kind === 'function' && sharedResultsOf(resolver, it, isNamed)) || []);
  if (holder && shared.some((it) => resolver.hierarchy?.isRelated(it, holder))) return [holder];
  const isWrapped =
    isNamed && holder && referents.some((it) => it.kind === 'function' && buildsAndKeeps(resolver, it, holder));
  return isWrapped ? [holder] : [...new Set(shared)];
}

interface Assignment {
  module: Module;
  object: ValueId;
  value: ValueId;
}

const isCode = (referent: Referent): boolean => referent.kind === 'class' || referent.kind === 'function';

/** What the project assigns to members, by name. */
export class SharedObjects {
  private readonly assignments = new Map<string | null, Assignment[]>();

  constructor(
    private readonly resolver: ValueResolver,
    modules: readonly Module[],
  ) {
    for (const module of modules) {
      for (const [object, name, value] of module.facts.assignments)
        append(this.assignments, name, { module, object, value });
    }
  }

  /** What a read of a global gives, if the project keeps state or services there; not for polyfills and namespaces. */
  globalOf(module: Module, access: Access): readonly Referent[] | undefined {
    const { resolver } = this;
    const writers = this.assignedTo(access.name, (it) => resolver.isGlobalObject(it));
    const isOwnSetUp = access.owner === undefined && writers.some((it) => it.module === module);
    const held = writers.flatMap((it) => resolver.resolve(it.module, it.value));
    // An enumeration of the platform, such as `GPUShaderStage`, that the project fills in where it is missing.
    const isEnumeration = (it: Referent): boolean =>
      it.kind === 'object' &&
      it.value.members.length > 0 &&
      it.value.members.every(([key]) => key === key?.toUpperCase());
    const isConstant = (it: Referent): boolean =>
      it.kind === 'primitive' || (/^[A-Z]/.test(access.name ?? '') && isEnumeration(it));
    if (isOwnSetUp || held.some(isCode) || held.every(isConstant)) return undefined;
    const referents = access.key === undefined ? held : held.flatMap((it) => resolver.member(it, access.key ?? null));
    if (referents.some((it) => it.kind === 'class')) return undefined;
    // Without `global.` it may be a variable that someone forgot to declare.
    const isBare = valueAt(module.facts.values, access.value).kind === 'global';
    const isService = (it: Referent): boolean =>
      (it.kind === 'instance' || it.kind === 'external') && mayBeService(resolver, it);
    return isBare && ![...held, ...referents].some(isService) ? undefined : referents;
  }

  /** The services that other files put on a plain object, as `services.mailer = new Mailer()` does. */
  propertyOf(module: Module, access: Access, receivers: readonly Referent[]): Referent[] {
    const holders = receivers.filter((it) => it.kind === 'object' || it.kind === 'module');
    const homes = holders.map((it) => (it.kind === 'module' ? it : it.module));
    return (holders.length === 0 ? [] : this.assignedTo(access.name, (it) => holders.some((holder) => holder === it)))
      .filter((it) => it.module !== module && !homes.includes(it.module))
      .flatMap((it) => this.resolver.resolve(it.module, it.value))
      .filter((it) => !isCode(it) && mayBeService(this.resolver, it));
  }

  private assignedTo(name: string | undefined, isHolder: (referent: Referent) => boolean): Assignment[] {
    const named = name === undefined ? [] : (this.assignments.get(name) ?? []);
    return named.filter(({ module, object }) => this.resolver.resolve(module, object).some(isHolder));
  }
}
