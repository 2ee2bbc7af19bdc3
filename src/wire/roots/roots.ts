import type * as t from '@babel/types';
import { isPrimitiveLiteral, lineOf, spanOf, startOf } from '../../project/syntax';
import { nameOf, valueAt } from '../../facts/values';
import { groupBy } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { isOneClass } from '../../graph/resolve/identity';
import type { ClassNode, Module } from '../../graph/types';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { loadingOf } from '../load-order/loading';
import { partsOf } from '../code/code';
import type { ContainerPlan, RootSite } from '../container-plan';
import type { WiringContext } from '../context';
import { syntaxOf } from '../../source/dialect';
import { fileImportedBy } from '../../source/imports/specifiers';
import { isConfiguration } from '../code/expressions';
import { draftInPlace } from '../defaults/in-place';
import type { CodeOrigin } from '../code/code-copier';
import { unlessRefused, refusal, Unportable, type Refusal } from '../refusals';
import { namesBoundAlong } from '../../source/scope';
import { hasCommentIn, plainName, textOf } from '../../source/source-module';
import { firstName, holds, variablesIn } from '../../source/tree';
import { isConfigured, type Candidate, type StartupFile } from './start-up-files';

/** A file that imports the container already keeps that import, so it has to be usable at the site. */
function checkContainerInReach(
  { graph }: WiringContext,
  plan: ContainerPlan,
  { module, enclosing }: CodeOrigin,
  site: t.Node,
): void {
  for (const binding of plan.existing ? module.imports : []) {
    if (fileImportedBy(graph.project, module.path, binding) !== plan.path) continue;
    if (enclosing.has(binding.name))
      throw new Unportable('name-clash', `another \`${binding.name}\` hides the container's there`);
    if (startOf(binding.statement) > startOf(site))
      throw new Unportable('declared-later', 'the container is imported only further down');
  }
}

/** Literals where another call of the class passes a variable. They stay, so that one registration serves both calls. */
function literalsAmongVariables({ module, candidates }: StartupFile): Set<t.Node> {
  const byClass = groupBy(candidates, ({ target }) => target);
  const varies = (argument: t.Node): boolean => !isConfiguration(argument, module, (it) => it.type === 'NewExpression');
  return new Set(
    [...byClass.values()].flatMap((group) => {
      const calls = group.map(({ node }) => node);
      const positions = new Set(calls.flatMap((call) => call.arguments.flatMap((it, at) => (varies(it) ? at : []))));
      return calls.flatMap((call) => call.arguments.filter((it, at) => positions.has(at) && isPrimitiveLiteral(it)));
    }),
  );
}

const usesModuleCache = memoiseWeakly(({ facts: { values } }: Module): boolean =>
  values.some((it) => it.kind === 'member' && it.name === 'cache' && nameOf(valueAt(values, it.of)) === 'require'),
);

/** The file, or a helper that it imports, has a line such as `delete require.cache[path]`. */
function mayReloadModules(graph: Graph, path: string): boolean {
  const modules = [path, ...loadingOf(graph).targetsOf(path)].flatMap((it) => graph.modules.get(it) ?? []);
  return modules.some((it) => usesModuleCache(it));
}

function draftRoot(
  context: WiringContext,
  plan: ContainerPlan,
  { module, local, build }: StartupFile,
  { node, target, path }: Candidate,
  staying: ReadonlySet<t.Node>,
): RootSite {
  const { drafter } = plan;
  const { graph } = context;
  const origin: CodeOrigin = { module, enclosing: namesBoundAlong(path) };
  checkContainerInReach(context, plan, origin, node);
  if (target.module.path === module.path) {
    return { module, node, draft: draftInPlace(drafter, module, node, target, 'nothing'), open: node.arguments };
  }
  const parent = path.at(-2);
  const hints = { use: parent?.type === 'VariableDeclarator' ? plainName(parent.id) : undefined };
  if (local && mayReloadModules(graph, module.path))
    throw new Unportable('not-importable', 'its class may be reloaded, and a container would keep the old one');
  if (local || build) {
    if (!isOneClass(target)) throw new Unportable('not-importable', 'its class is made by a function');
    drafter.calleeOf(target, () => drafter.copier.classOf(target));
    // The arguments are the launcher's own business, and may not even be in the container's language.
    return { module, node, local, build, ...drafter.request({ node, origin, isOpen: () => true, hints }) };
  }
  const name = firstName(node.callee);
  const binding = module.bindings.get(name);
  if (binding?.kind !== 'import' || origin.enclosing.has(name))
    throw new Unportable('not-importable', 'its class is not imported at the top of the file');
  const resolution = graph.project.resolve(module.path, binding.specifier, binding.via);
  if (resolution.kind === 'file' && resolution.throughBuild && binding.specifier.startsWith('.')) {
    throw new Unportable('not-importable', 'its class is imported from build output that no `tsc` script writes');
  }
  if (syntaxOf(graph.project, module) !== plan.destination.syntax)
    drafter.calleeOf(target, () => drafter.copier.classOf(target));
  // The check of the callee must not be skipped because another file has led to the class already.
  else drafter.copier.value(node.callee, origin);
  const isService = (inner: t.Node): boolean =>
    inner.type === 'NewExpression' &&
    drafter.serviceAt(origin, inner) !== undefined &&
    !inner.arguments.some(isOpen) &&
    unlessRefused(() => drafter.copier.value(inner, origin)) !== undefined;
  const hasComments = hasCommentIn(module, spanOf(node));
  // The compiler may know from a test elsewhere in the file that the variable is set.
  const mayBeNarrowed = (argument: t.Node): boolean =>
    plan.destination.typed &&
    (textOf(module, argument).match(/process\.env\.\w+/g) ?? []).some((read) => module.text.split(read).length > 2);
  const isOpen = (argument: t.Node): boolean =>
    hasComments ||
    staying.has(argument) ||
    mayBeNarrowed(argument) ||
    !isConfiguration(argument, module, isService) ||
    !unlessRefused(() => drafter.copier.value(argument, origin));
  return { module, node, ...drafter.request({ node, origin, isOpen, hints }) };
}

/** The import statements that a site, or the defaults that it stands for, draws on. */
export function importsUsedBy({ module, node, draft, open }: RootSite): t.Statement[] {
  const roots = draft.isInPlace ? [...draft.taken].flatMap(({ fallback }) => fallback ?? []) : [node];
  const variables = roots.flatMap((root) => variablesIn(root, (inner) => !open.includes(inner)));
  const names = new Set(variables.map(({ name }) => name));
  return module.imports.filter(({ name }) => names.has(name)).map(({ statement }) => statement);
}

/** Whether the container does anything for the site that the site does not do by itself. */
function benefits(context: WiringContext, plan: ContainerPlan, { draft }: RootSite, target: ClassNode): boolean {
  if (!draft.isInPlace) return draft.taken.size > 0 || isConfigured(context, target);
  const code = [...draft.args.slice(draft.passed.length), ...[...draft.addedMembers.values()].flat()].flat();
  // Swapping the import of a shared object for that of the container would make nothing easier to replace.
  const built = partsOf(code, 'service').filter(({ id }) => !plan.drafter.byId.get(id)?.isSharedObject);
  return built.length > 0 && partsOf(code, 'import').length + partsOf(code, 'parameter').length === 0;
}

/** What stays as it is, and why. */
export type RefusedRoot = [outcome: string, Refusal];

/** The sites of one file that this container can take over, and why for each that it cannot. */
export function draftRoots(
  context: WiringContext,
  plan: ContainerPlan,
  file: StartupFile,
): { sites: RootSite[]; problems: RefusedRoot[] } {
  const { module, candidates } = file;
  const staying = literalsAmongVariables(file);
  const sites: RootSite[] = [];
  const problems: RefusedRoot[] = [];
  for (const candidate of candidates) {
    const { node, target } = candidate;
    if (sites.some((site) => holds(site.node, node) && !site.open.some((argument) => holds(argument, node)))) continue;
    const stays = (reason: Refusal): number =>
      problems.push([`${module.path}:${lineOf(node)}: \`new ${target.name}\` stays`, reason]);
    unlessRefused(() => {
      const site = draftRoot(context, plan, file, candidate, staying);
      plan.settle();
      const [slot, kept] = [...plan.refusals].find(([it]) => it.signature === site.draft.signature) ?? [];
      if (benefits(context, plan, site, target)) sites.push(site);
      else if (slot && kept) stays(refusal(kept.code, `its default for \`${slot.name}\` cannot move: ${kept.detail}`));
    }, stays);
  }
  return { sites, problems };
}
