// `db.query(…)`, where `db` is imported or built at the top of the file. The default is that same object.
import type { OuterUse, SiteFacts } from '../../facts/class-types';
import { withCallbacks } from '../../graph/functions';
import type { Graph } from '../../graph/graph';
import { importBehind } from '../../graph/module-scope/bindings';
import { moduleScopeOf } from '../../graph/module-scope/module-scope';
import { NamedModules } from '../../graph/module-scope/named-modules';
import type { ClassNode } from '../../graph/types';
import { camelCase, upperFirst } from '../../source/names';
import { sharedServicesOf, type SharedService } from '../classify/shared-services';
import type { Cause } from '../reasons';
import { identityOfName } from '../signature/common-objects';
import { isTyped } from '../signature/factories';
import { composed, placedPath } from '../signature/placed-types';
import { renamingFor } from '../signature/renaming';
import { classTypeOf } from '../signature/shared-types';
import type { LiftOptions, Renaming, SitePlan } from '../types';
import { expressionDefault } from './expression-default';
import type { DependencyKind } from './kind';

const UNSETTLED = {
  reassigned: 'it is reassigned',
  'set-later': 'it is set further down',
  cycle: 'it is imported in a cycle',
  stubbed: 'a test replaces it',
};

const namedModulesOf = ({ project }: Graph, options: LiftOptions): NamedModules =>
  new NamedModules([...(options.import ?? []), ...(project.config.import ?? [])]);

function siteFactsOf(use: OuterUse): SiteFacts {
  const { name, value, end } = use;
  const asCallee = { callee: value, calleeText: name, calleeScope: 'outside', headEnd: end } as const;
  return { ...use, ...asCallee, arguments: [], parameters: [], freeNames: [name] };
}

/** `send()` becomes `this.send()`, which gives the function a `this` that it did not have. */
function readsThis(graph: Graph, { module }: ClassNode, use: OuterUse): boolean {
  if (use.role !== 'called' || use.key !== undefined || use.place !== 'method') return false;
  return graph.resolver
    .resolve(module, use.value)
    .filter((it) => it.kind === 'function')
    .some(({ module: home, index }) => withCallbacks(home, index).some((it) => home.facts.functions[it]?.usesThis));
}

function sitesOf(graph: Graph, owner: ClassNode, service: SharedService): SitePlan[] {
  const uses = service.uses.filter((it) => it.use.kind !== 'default' && it.directive !== 'keep');
  const [first] = uses;
  if (!first) return [];
  const unsettled = moduleScopeOf(graph).bindings.whyUnsettled(owner, first.value);
  const losesNarrowing = unsettled !== undefined && isTyped(owner) && owner.module.settings.checksNull;
  const tested = new Set(
    uses.flatMap((it) => (losesNarrowing && it.role === 'tested' ? `${it.place} ${it.member}` : [])),
  );
  const obstacleAt = (use: OuterUse): Cause | undefined => {
    if (tested.has(`${use.place} ${use.member}`)) return { reason: 'narrowed-lookup' };
    return readsThis(graph, owner, use) ? { reason: 'function-reads-this' } : undefined;
  };
  const isWhole = service.name === first.name;
  const shared = {
    sort: service.sort,
    isWhole,
    isNamed: service.isNamed === true,
    isSettled: !unsettled,
    classType: isWhole && service.sort === 'instance' ? classTypeOf(graph, owner, first, service.target) : undefined,
  };
  return uses.map((use) => ({
    kind: sharedObject,
    owner,
    facts: siteFactsOf(use),
    target: service.target,
    targetName: service.name,
    shared,
    obstacle: obstacleAt(use),
    verdict: unsettled ? 'factory' : 'inject',
    reason: unsettled ? 'read-on-use' : 'same-object',
    evidence: unsettled ? [{ weight: 0, text: UNSETTLED[unsettled] }] : [],
  }));
}

/** `noteModel` for `Note`, `userStore` for `UserStore`, and `paymentClient` for a `payments` that is one. */
function parameterNames({ facts, target, shared }: SitePlan): string[] {
  const own = /^\p{Ll}/u.test(facts.calleeText) ? facts.calleeText : camelCase(facts.calleeText);
  const isModel = shared?.sort === 'model' && shared.isWhole && !/model$/i.test(own);
  const className = target?.kind === 'class' ? target.name : target?.path.at(-1);
  const ofClass = shared?.isWhole && shared.sort === 'instance' && className ? [camelCase(className)] : [];
  return [...(isModel ? [`${own}Model`] : [own]), ...ofClass, `shared${upperFirst(own)}`];
}

function renaming(graph: Graph, site: SitePlan, lifted: readonly SitePlan[]): Renaming | undefined {
  const { owner, facts } = site;
  const [best, second] = parameterNames(site);
  // An object that the file builds itself keeps its name if its class offers another.
  const keepsName = importBehind(owner.module, facts.callee) === undefined && second !== best && !!site.target;
  // A test with a tool such as rewire sets the file's variables by their names.
  if (best !== facts.calleeText || keepsName || graph.doubles.isLoadedByName(owner.module.path)) return undefined;
  return renamingFor(
    graph,
    lifted.filter((it) => it.kind === sharedObject && it.facts.callee === facts.callee),
  );
}

export const sharedObject: DependencyKind = {
  noun: 'shared object',
  askedBy: 'imports',
  isNamedIn: (options, { config }) => !!options.import?.length || !!config.import?.length,
  isOneValue: true,
  find: (graph, owner, options) =>
    sharedServicesOf(graph, owner, namedModulesOf(graph, options))
      .filter((service) => options.imports || service.isNamed)
      .flatMap((service) => sitesOf(graph, owner, service)),
  timingOf: (_graph, site) => (site.shared?.isSettled ? 'same-object' : 'read-on-use'),
  identityOf: (graph, { owner, facts, shared }) =>
    shared?.isSettled ? identityOfName(graph, owner.module, facts.callee) : undefined,
  default: {
    ...expressionDefault,
    valueNames: parameterNames,
    valueType: ({ owner, facts }) => composed`typeof ${placedPath(facts.calleeText, owner.module)}`,
    declaredType: (site) => site.shared?.classType,
    renaming,
    functionReturnType: ({ sites: [site] }) => site.shared?.classType,
    functionNames: (site) => parameterNames(site).map((name) => `get${upperFirst(name)}`),
    functionResult: (source, [site]) => ({ code: source.lifted(site.facts) }),
  },
};
