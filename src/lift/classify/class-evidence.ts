import { OUTSIDE_WORLD } from '../../ecosystem/platform-globals';
import type { MethodFacts } from '../../facts/class-types';
import { valueAt, type ValueId } from '../../facts/values';
import { externalsUsedBy } from '../../graph/dependencies';
import { knowledgeOf } from '../../graph/effects/known-packages';
import type { Graph } from '../../graph/graph';
import { baseClassOf } from '../../graph/hierarchy';
import { ioOf } from '../../graph/io/known-io';
import { isNamedAsLogger } from '../../graph/module-scope/shared-values';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode, External, KnownClass } from '../../graph/types';
import { memoise } from '../../project/helpers/memoise';
import type { Evidence } from '../types';
import { signalOfName, type NameSignal } from './name-signals';

export const SERVICE_FROM = 3;
export const weightOf = (evidence: readonly Evidence[]): number => evidence.reduce((sum, it) => sum + it.weight, 0);

const NAME_EVIDENCE: Partial<Record<NameSignal, Evidence>> = {
  service: { weight: 3, text: 'is named like a service' },
  agent: { weight: 2, text: 'is named for what it does' },
  value: { weight: -3, text: 'is named like data' },
  collection: { weight: -4, text: 'is named like a collection or other bookkeeping' },
  emitter: { weight: -6, text: 'is named like an emitter' },
};
const IO_WEIGHT = 4;
const NO_BEHAVIOUR: Evidence = { weight: -3, text: 'has no behaviour' };

const VALUE_METHODS = /^(equals|clone|copy|toJSON|valueOf|compareTo|serialize|hashCode|\[Symbol\.toPrimitive\])$/;
/** What a class inherits from further up says little about it, and a deep hierarchy must not cost its square. */
const MAX_BASES = 8;

function nearLineage(node: ClassNode): ClassNode[] {
  const lineage = [node];
  for (let at = baseClassOf(node); at && lineage.length < MAX_BASES; at = baseClassOf(at)) lineage.push(at);
  return lineage;
}

function evidenceOfMethods(methods: readonly MethodFacts[], hasForeignBase: boolean): Evidence[] {
  const names = new Set(methods.map((it) => it.name));
  const behaviour = new Set(methods.filter((it) => it.kind !== 'get' && it.kind !== 'set').map((it) => it.name));
  for (const name of behaviour) if (VALUE_METHODS.test(name) || name === 'toString') behaviour.delete(name);
  const found: Evidence[] = [];
  if (behaviour.size >= 4) found.push({ weight: 2, text: 'has many methods' });
  else if (behaviour.size > 0 || hasForeignBase) found.push({ weight: 1, text: 'has methods' });
  else found.push(NO_BEHAVIOUR);
  const [protocol, second] = [...names].filter((name) => VALUE_METHODS.test(name));
  // A serialiser has `serialize` and little else; an entity has it among the rest.
  if (second) found.push({ weight: -5, text: `has \`${protocol}\` and \`${second}\`, as values do` });
  else if (protocol && (protocol !== 'serialize' || behaviour.size >= 4)) {
    found.push({ weight: -3, text: `has \`${protocol}\`, as values do` });
  }
  const hasSize = names.has('size') || names.has('length');
  if (names.has('[Symbol.iterator]') || (hasSize && ['add', 'push', 'set', 'has'].some((it) => names.has(it)))) {
    found.push({ weight: -3, text: 'has the methods of a collection' });
  }
  return found;
}

function evidenceOfReach(used: readonly External[]): Evidence[] {
  const io = used.map(ioOf).find((it) => it !== undefined);
  if (io) return [{ weight: IO_WEIGHT, text: io === 'process' ? 'runs a process or a thread' : `reaches the ${io}` }];
  const outside = used.find((it) => it.origin !== 'package' && OUTSIDE_WORLD.test(dottedName(it)));
  return outside ? [{ weight: 1, text: `uses \`${dottedName(outside)}\`` }] : [];
}

function evidenceOfPackage(external: External, name: string): Evidence[] {
  const known = external.origin === 'package' ? knowledgeOf(external.source).values : undefined;
  const values = known?.except?.test(name) ? undefined : known;
  return values ? [{ weight: -6, text: `is ${values.are}` }] : [];
}

function evidenceOfExternal(target: External, name: string): Evidence[] {
  const known = evidenceOfPackage(target, name);
  if (known.length > 0) return known;
  const signal = signalOfName(name);
  // A database driver also exports its ids and queries.
  const reach =
    signal === 'value' ? [] : evidenceOfReach([target]).map((it) => ({ ...it, weight: Math.min(it.weight, 3) }));
  // The queue of a package that reaches the network is no collection.
  const named = signal && !(signal === 'collection' && reach.length > 0) && NAME_EVIDENCE[signal];
  return [...(named ? [named] : []), { weight: 1, text: `comes from ${target.source}` }, ...reach];
}

/** Whether it has a method that returns `this`. */
export function isChainable(target: KnownClass): boolean {
  return (target.kind === 'class' ? nearLineage(target) : []).some(({ module, facts }) =>
    facts.methods.some(({ function: index = -1 }) =>
      module.facts.functions[index]?.returns?.some((id) => valueAt(module.facts.values, id).kind === 'this'),
    ),
  );
}

/** What a class itself shows of being a service or a value, wherever it is built. */
export class ClassEvidence {
  private readonly directOf = memoise((node: ClassNode) => this.ofOwnCode(node));
  private readonly wholeOf = memoise((node: ClassNode) => [...this.directOf(node), ...this.ofServicesHeld(node)]);
  private readonly externalsOf = memoise((node: ClassNode) => [...externalsUsedBy(this.graph, node)]);

  constructor(private readonly graph: Graph) {}

  /** `name` stands in where a package's class has none of its own. */
  of(target: KnownClass, name: string): Evidence[] {
    return target.kind === 'external' ? evidenceOfExternal(target, name) : this.wholeOf(target);
  }

  /** Whether its own code, or that of a base, calls a package or a built-in that does I/O. */
  doesIo(target: KnownClass): boolean {
    const used = target.kind === 'class' ? this.usedBy(target) : [target];
    return used.some((it) => ioOf(it) !== undefined);
  }

  private usedBy(node: ClassNode): External[] {
    return nearLineage(node).flatMap(this.externalsOf);
  }

  /** Cancels the weight of a name that suggests data, such as `Header`, for a class that is built without any. */
  ofBeingGivenNoData(target: KnownClass): Evidence[] {
    if (target.kind !== 'class' || !this.directOf(target).some((it) => it === NAME_EVIDENCE.value)) return [];
    const storesNothing = target.base === undefined && target.facts.stores.length + target.facts.fields.length === 0;
    const delegates = this.ofServicesHeld(target).length > 0;
    return storesNothing || delegates ? [{ weight: 3, text: 'but is built from no data' }] : [];
  }

  private ofOwnCode(node: ClassNode): Evidence[] {
    const lineage = nearLineage(node);
    const foreign = this.graph.hierarchy.foreignBaseOf(node);
    const base = typeof foreign === 'object' ? foreign : undefined;
    const names = [...lineage.map((it) => it.name), base?.path.at(-1) ?? base?.source ?? ''];
    // Services of all kinds extend an emitter or a disposable, so only their own name counts for those.
    const inherited = names.map(signalOfName).find((it) => it === 'service' || it === 'value' || it === 'agent');
    const signal = signalOfName(node.name) ?? inherited;
    const named = signal && NAME_EVIDENCE[signal];
    // What a class does outranks its name: a `RouteMap` that writes files is no collection.
    const found = named && (named.weight > 0 || !this.doesIo(node)) ? [named] : [];
    const methods = lineage.flatMap((it) => it.facts.methods.filter((method) => !method.static));
    const used = this.usedBy(node);
    found.push(...evidenceOfMethods(methods, foreign !== undefined), ...evidenceOfReach(base ? [...used, base] : used));
    if (base) found.push(...evidenceOfPackage(base, base.path.at(-1) ?? ''));
    if (base?.origin === 'global' && signalOfName(base.source) === 'collection') {
      found.push({ weight: -3, text: `extends ${base.source}` });
    }
    const makesOwnKind = node.facts.sites.some(
      (site) => site.place === 'method' && site.use.kind === 'returned' && site.calleeText === node.name,
    );
    if (makesOwnKind) found.push({ weight: -2, text: 'makes new instances of itself, as values do' });
    return found;
  }

  private serviceAmong({ module, facts }: ClassNode, values: readonly ValueId[]): ClassNode | undefined {
    return values
      .flatMap((id) => this.graph.resolver.resolve(module, id))
      .map((it) => (it.kind === 'instance' ? it.of : it))
      .filter((it) => it.kind === 'class')
      .find((it) => it.facts !== facts && weightOf(this.directOf(it)) >= SERVICE_FROM);
  }

  /** The instances from module scope that it calls, other than loggers. */
  private sharedHelpersOf({ module, facts }: ClassNode): ValueId[] {
    const called = facts.outerUses.filter((it) => it.role === 'called' && !isNamedAsLogger(it.name));
    return [...new Set(called.map((it) => it.value))].filter((id) =>
      this.graph.resolver.resolve(module, id).some((it) => it.kind === 'instance'),
    );
  }

  /**
   * What the services that it holds say of it. One that a method builds or imports counts too: lifting may store that
   * in a field, and the verdict must be the same afterwards.
   */
  private ofServicesHeld(node: ClassNode): Evidence[] {
    const { sites, stores } = node.facts;
    const parts = sites.flatMap(({ place, use, callee }) => (place !== 'method' && use.kind === 'field' ? callee : []));
    const part = this.directOf(node).includes(NO_BEHAVIOUR) && this.serviceAmong(node, parts);
    if (part) return [{ weight: 4, text: `but groups services, such as a ${part.name}` }];
    const helpers = sites.filter(({ use }) => use.kind === 'called' || (use.kind === 'local' && use.called));
    const held = this.serviceAmong(node, [
      ...stores.map(([, id]) => id),
      ...helpers.map((site) => site.callee),
      ...this.sharedHelpersOf(node),
    ]);
    return held ? [{ weight: 1, text: `works through a ${held.name}` }] : [];
  }
}
