// Which of the things that a class takes from module scope are collaborators.
import type { OuterUse } from '../../facts/class-types';
import { valueAt } from '../../facts/values';
import { kindOfBuiltInMethod } from '../../graph/effects/known-effects';
import { ownCodeOf } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { ioAnalysisOf } from '../../graph/io/io-analysis';
import { ioOf } from '../../graph/io/known-io';
import { locatorsOf } from '../../graph/locators/locators';
import { NAMED_AS_SINGLETON } from '../../graph/locators/shared-objects';
import { importBehind } from '../../graph/module-scope/bindings';
import { moduleScopeOf, type ScopeDependency } from '../../graph/module-scope/module-scope';
import type { NamedModules } from '../../graph/module-scope/named-modules';
import { isLogger, isNamedAsLogger, type SharedValue } from '../../graph/module-scope/shared-values';
import { hasStaticState } from '../../graph/module-scope/static-state';
import type { ClassNode, External, KnownClass } from '../../graph/types';
import type { SharedSort } from '../types';
import { judgeOf } from './judge';
import { signalOfName } from './name-signals';
import { receiversIn } from './use-evidence';

export interface SharedService {
  sort: SharedSort;
  /** What the class calls it. */
  name: string;
  target: KnownClass | undefined;
  /** Those that a parameter would stand for. */
  uses: OuterUse[];
  /** It is lifted only because the user named its module. */
  isNamed?: boolean;
}

const isCall = (use: OuterUse): boolean => use.role === 'called' || use.method !== undefined;

/** The class does something with it, or keeps it to do so; naming a model in a query's `include` is not that. */
const isActive = (use: OuterUse): boolean =>
  isCall(use) || use.role === 'built' || (use.key === undefined && /^(field|super|default)$/.test(use.use.kind));

/** `Order.STATUS_PAID` stays as it is written, so that a fake need not repeat it. */
function withoutConstants({ uses, isMember }: ScopeDependency): OuterUse[] {
  const isConstant = ({ key, role }: OuterUse): boolean => role !== 'called' && /^[A-Z][A-Z\d_]*$/.test(key ?? '');
  return isMember ? uses : uses.filter((it) => !isConstant(it));
}

/** Whether what a package's function gave, as `createClient()` does, is a service rather than data. */
function isMadeService({ name, uses }: ScopeDependency, maker: External): boolean {
  const isNamedAsService = [name, maker.path.at(-1) ?? ''].some((it) => signalOfName(it) === 'service');
  const asksForMoreThanData = (use: OuterUse): boolean =>
    isActive(use) && kindOfBuiltInMethod(use.method ?? use.key ?? '', false) === undefined;
  return (isNamedAsService || ioOf(maker) !== undefined) && uses.some(asksForMoreThanData);
}

/** The uses of a class's static members, if one of them has state or does I/O. Constants stay as they are. */
function staticUses(graph: Graph, taken: ScopeDependency, node: ClassNode): OuterUse[] {
  const scope = moduleScopeOf(graph);
  const { methods } = node.facts;
  const isBuilt = node.callers.length > 0 || methods.some((it) => !it.static);
  const uses = taken.uses.filter((it) => {
    const member = taken.isMember ? it.method : it.role === 'built' ? undefined : it.key;
    // `getInstance()` is a look-up.
    return typeof member === 'string' && !NAMED_AS_SINGLETON.test(member);
  });
  const called = scope.calledBy({ ...taken, uses });
  const givesOwnKind = called.every((code) =>
    graph.resolver.returned(code).some((it) => it.kind === 'instance' && it.of === node),
  );
  const hasState = !isBuilt && hasStaticState(graph.resolver, node);
  const isMarked = judgeOf(graph).markOf(node, node.name) === 'inject';
  const doesIo = called.some((code) => ioAnalysisOf(graph).doesIo(code));
  if (!(doesIo || (called.length > 0 && !givesOwnKind && (hasState || isMarked)))) return [];
  return withoutConstants({ ...taken, uses });
}

/** `const row = new UserEntity()` that a mapper fills and returns is data, as it calls none of its methods. */
function buildsData({ facts }: ClassNode, { role, start }: OuterUse): boolean {
  const use = role === 'built' ? facts.sites.find((it) => it.start < start && start < it.headEnd)?.use : undefined;
  return use?.kind === 'local' && use.returned && !use.called;
}

/** Whether the class calls a method, such as `save()`, on anything that may be an instance of the model. */
function callsInstanceOf({ resolver }: Graph, owner: ClassNode, model: ClassNode): boolean {
  return receiversIn(owner, ownCodeOf(owner)).some((id) =>
    resolver.resolve(owner.module, id).some((it) => it.kind === 'instance' && it.of === model),
  );
}

function modelService(
  graph: Graph,
  owner: ClassNode,
  taken: ScopeDependency,
  target?: ClassNode,
): SharedService | undefined {
  const uses = withoutConstants(taken);
  const isOnlyFilled = !!target && uses.every((it) => it.role === 'built') && !callsInstanceOf(graph, owner, target);
  return !isOnlyFilled && uses.some((it) => isActive(it) && !buildsData(owner, it))
    ? { sort: 'model', name: taken.name, target, uses }
    : undefined;
}

function serviceOf(
  graph: Graph,
  owner: ClassNode,
  taken: ScopeDependency,
  { sort, target }: SharedValue,
): SharedService | undefined {
  const { name, uses } = taken;
  const judge = judgeOf(graph);
  const scope = moduleScopeOf(graph);
  const className = target.kind === 'class' ? target.name : (target.path.at(-1) ?? name);
  if (judge.markOf(target, className) === 'keep') return undefined;
  if (sort === 'model') return modelService(graph, owner, taken, target.kind === 'class' ? target : undefined);
  if (sort === 'made') {
    const isService = target.kind === 'external' && isMadeService(taken, target);
    return isService ? { sort: 'instance', name, target: undefined, uses } : undefined;
  }
  if (sort === 'class') {
    const lifted = target.kind === 'class' ? staticUses(graph, taken, target) : [];
    return lifted.length > 0 ? { sort: 'static-class', name, target, uses: lifted } : undefined;
  }
  const isService =
    judge.isService(target, className) || scope.calledBy(taken).some((it) => ioAnalysisOf(graph).doesIo(it));
  return isService ? { sort, name, target, uses } : undefined;
}

function isFromNamedModule(
  { module }: ClassNode,
  { value, referents, shared }: ScopeDependency,
  named: NamedModules,
): boolean {
  const source = importBehind(module, value);
  if (source !== undefined && named.isImportedBy(module, source)) return true;
  // It may come through a barrel, or be what a named package made, as `const log = pino()` is.
  const isNamed = (it: KnownClass): boolean =>
    it.kind === 'class' ? named.hasFile(it.module.path) : named.hasPackage(it.source);
  return (
    shared.some((it) => it.sort !== 'class' && isNamed(it.target)) ||
    referents.some((it) => it.kind === 'function' && it.module !== module && named.hasFile(it.module.path))
  );
}

/** What is called in a named module. Its constants stay, and so do the classes that are built from it. */
function namedUses({ uses, shared }: ScopeDependency): OuterUse[] {
  const isObject = shared.some((it) => it.sort !== 'class');
  const lifted = uses.filter((it) => isObject || (it.role !== 'built' && !/^[A-Z][A-Z\d_]+$/.test(it.key ?? '')));
  return lifted.some(isActive) ? lifted : [];
}

/** After `client = connect()` in the class, a parameter for reading `client` would miss what the class puts there. */
function isAssignedBy(owner: ClassNode, { value }: ScopeDependency): boolean {
  const variable = valueAt(owner.module.facts.values, value);
  return variable.kind === 'variable' && !!variable.assignedBy?.some((index) => owner.module.classes[index] === owner);
}

/** The services that a class takes from module scope, each use in at most one of them. */
export function sharedServicesOf(graph: Graph, owner: ClassNode, named: NamedModules): SharedService[] {
  const { module, facts } = owner;
  if (facts.directive === 'keep' || facts.outerUses.length === 0) return [];
  const scope = moduleScopeOf(graph);
  // The static members of a base are the class's own, but a shared instance of a relative is another object.
  const isOwn = ({ sort, target }: SharedValue): boolean =>
    target.kind === 'class' && (sort === 'instance' ? target === owner : graph.hierarchy.isRelated(target, owner));
  const claimed = new Set<OuterUse>();
  return scope.takenBy(owner).flatMap((taken): SharedService[] => {
    const { name, shared, uses } = taken;
    if (shared.some(isOwn) || isAssignedBy(owner, taken) || uses.some((it) => claimed.has(it))) return [];
    const isNamed = !taken.isMember && isFromNamedModule(owner, taken, named);
    const logs = isNamedAsLogger(name) || shared.some(isLogger);
    let service = logs ? undefined : shared.map((it) => serviceOf(graph, owner, taken, it)).find(Boolean);
    if (!service && scope.isQueriedAsModel(module, taken)) service = modelService(graph, owner, taken);
    // Handing a class its container would hide as much as the look-ups do.
    if (service && locatorsOf(graph).containerIn(module, taken.value)) service = undefined;
    if (!service && isNamed) service = { sort: 'module', name, target: undefined, uses: namedUses(taken) };
    for (const use of service?.uses ?? []) claimed.add(use);
    return service?.uses.length ? [{ ...service, isNamed }] : [];
  });
}
