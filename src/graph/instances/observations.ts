import { nameOf, valueAt } from '../../facts/values';
import { obtain, reachable } from '../collections';
import type { Flow } from './flow';
import { descendantsOf, lineageOf } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import { dottedName } from '../resolve/referent-table';
import type { ClassNode, Module, Observation, Referent } from '../types';

interface Observer {
  name: RegExp;
  sees: Observation;
  /** It also looks into the objects that the instance holds. */
  deep?: true;
}

const BUILT_IN_OBSERVERS: Observer[] = [
  { name: /^(Object\.(keys|values|entries|assign)|(url\.)?URLSearchParams|Headers)$/, sees: 'keys' },
  {
    name: /^(JSON\.stringify|structuredClone|console\.\w+|util\.(inspect|format|isDeep\w+)|v8\.serialize)$/,
    sees: 'keys',
    deep: true,
  },
  {
    name: /^(Reflect\.ownKeys|Object\.(getOwnProperty(Names|Descriptors)|freeze|seal|preventExtensions))$/,
    sees: 'all-keys',
  },
  { name: /^(Proxy|Object\.(create|setPrototypeOf))$/, sees: 'wrapped' },
  { name: /^(Object|Reflect)\.getPrototypeOf$/, sees: 'rebuilt' },
];
/** Known by name alone, as every utility and test library has them. */
const LIBRARY_OBSERVERS: Observer[] = [
  { name: /^(clone|cloneDeep|deepClone)$/, sees: 'copied', deep: true },
  { name: /^(reactive|observable)$/, sees: 'wrapped', deep: true },
  {
    name: /^(expect|to(Strict)?Equal|(not)?[dD]eep\w*Equal|eql|isEqual|json|send|postMessage|stringify|inspect|dump|merge|extend|assign(In)?|keys|values|entries|toPairs|forOwn|forIn|omit|mapValues|snapshot)$/,
    sees: 'keys',
    deep: true,
  },
];

/** Finds the classes whose instances would show it if they gained a field. */
export class Observations {
  private readonly seen = new Map<ClassNode, Set<Observation>>();
  private readonly deeplySeen = new Map<Observation, Set<Referent>>();

  constructor(
    private readonly resolver: ValueResolver,
    private readonly flow: Flow,
    classes: readonly ClassNode[],
    published: Iterable<Referent>,
  ) {
    for (const module of resolver.index.modules.values()) this.scan(module);
    // Wherever an error is caught, it may be printed with all its keys.
    const errors = classes.filter((node) => {
      const base = resolver.hierarchy?.foreignBaseOf(node);
      return typeof base === 'object' && dottedName(base).endsWith('Error');
    });
    this.observe(
      errors.map((node) => resolver.referents.instance(node, true)),
      'keys',
      true,
    );
    // What foreign code builds is as far out of sight as what a package exports.
    const isBuiltUnseen = ({ escapesIn, facts }: ClassNode): boolean =>
      escapesIn !== undefined && facts.decorators.length === 0 && facts.lastDecoratedParameter === undefined;
    const builtUnseen = classes.filter(isBuiltUnseen).map((node) => resolver.referents.instance(node, true));
    this.observe(builtUnseen, 'published', false);
    const handedOut = classes.filter((node) => node.isPublic).map((node) => resolver.referents.instance(node, true));
    this.observe([...handedOut, ...published], 'published', true);
  }

  of(node: ClassNode): ReadonlySet<Observation> {
    return this.seen.get(node) ?? new Set();
  }

  private observerOf(module: Module, callee: number): Observer | undefined {
    const referents = this.resolver.resolve(module, callee);
    const builtIn = referents.find((it) => it.kind === 'external' && it.origin !== 'package');
    const known = builtIn?.kind === 'external' && BUILT_IN_OBSERVERS.find((it) => it.name.test(dottedName(builtIn)));
    if (known || referents.some((it) => it.kind === 'function' || it.kind === 'class')) return known || undefined;
    const name = nameOf(valueAt(module.facts.values, callee)) ?? '';
    return LIBRARY_OBSERVERS.find((it) => it.name.test(name));
  }

  private scan(module: Module): void {
    const observers = new Map<number, Observer | null>();
    for (const [callee, , id] of module.facts.passes) {
      const observer = obtain(observers, callee, () => this.observerOf(module, callee) ?? null);
      if (!observer) continue;
      const value = valueAt(module.facts.values, id);
      // A helper that lists its parameter may well call itself on the members.
      const isHelper = observer.sees === 'keys' && value.kind === 'variable' && value.parameter !== undefined;
      this.observe(this.flow.mayHold(module, id), observer.sees, observer.deep ?? isHelper);
    }
  }

  private heldBy(referent: Referent): Referent[] {
    if (referent.kind === 'object' || referent.kind === 'module') return [...this.resolver.member(referent, null)];
    if (referent.kind !== 'instance') return [];
    return this.classesOf(referent).flatMap(({ module, facts }) =>
      facts.stores.flatMap(([name, id]) => (name?.startsWith('#') ? [] : [...this.flow.mayHold(module, id)])),
    );
  }

  private classesOf(referent: Referent): ClassNode[] {
    if (referent.kind !== 'instance') return [];
    return [...lineageOf(referent.of), ...(referent.exact ? [] : descendantsOf(referent.of))];
  }

  private observe(referents: Iterable<Referent>, sees: Observation, deep: boolean): void {
    const done = obtain(this.deeplySeen, sees, () => new Set<Referent>());
    const inside = (referent: Referent): Referent[] =>
      done.has(referent) ? [] : (done.add(referent), this.heldBy(referent));
    for (const referent of deep ? reachable(referents, inside) : referents) {
      for (const node of this.classesOf(referent)) obtain(this.seen, node, () => new Set<Observation>()).add(sees);
    }
  }
}
