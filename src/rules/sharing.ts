import { resourcesOf } from '../graph/dependencies';
import type { Graph } from '../graph/graph';
import { referentsNamed } from '../graph/modules';
import type { ClassNode, KnownClass } from '../graph/types';
import { judgeOf } from '../lift/classify/judge';
import { isStateless } from '../lift/safety/stateless';
import type { SitePlan } from '../lift/types';
import { groupBy } from '../project/helpers/collections';
import { idOfClass } from '../wire/known-classes';
import { nameOfTarget } from './class-edges';

/** One of several instances that are built alike. */
export interface Copy {
  target: KnownClass;
  /** Equal for two that are built from the same arguments. */
  recipe: string;
  /** The class or service that gets it. */
  user: string;
  file: string;
  line: number;
}

export interface Sharing {
  target: KnownClass;
  copies: Copy[];
  stateless: boolean;
  warning: string;
}

const NAMED_AS_COSTLY = /(Pool|Client|Connection|Database|Cache|Transport)$/;
const ENVIRONMENT_OR_LITERAL = /process\.env\.\w+|'[^'\\]*'|"[^"\\]*"|\b[\d._]+\b|\b(true|false|null)\b|\w+\s*:/g;

/** The site's arguments without their layout, followed by the file that each name among them comes from. */
function recipeOf(graph: Graph, { owner, facts }: SitePlan): string | undefined {
  if (facts.parameters.length > 0 || facts.needsContext) return undefined;
  const { path } = owner.module;
  const text = facts.arguments.length > 0 ? graph.project.read(path).text : '';
  const passed = facts.arguments.map(({ start, end }) => text.slice(start, end)).join();
  const names = passed.replace(ENVIRONMENT_OR_LITERAL, '').match(/(?<![.\w$])[\p{L}_$][\w$]*/gu) ?? [];
  const meanings = names.map((name) => meaningOf(graph, owner, name));
  const layout = /('[^'\\]*'|"[^"\\]*")|,?\s*(?=[}\]])|\s+/g;
  return [
    passed.replace(layout, (_all, quoted?: string) => (quoted ? `"${quoted.slice(1, -1)}"` : '')),
    ...meanings,
  ].join(' ');
}

/** A name that several files import from one place means the same in each. */
function meaningOf(graph: Graph, { module }: ClassNode, name: string): string {
  const [referent] = referentsNamed(graph.resolver, module, name);
  if (referent?.kind === 'module') return referent.path;
  return referent && 'module' in referent ? referent.module.path : module.path;
}

/** The dependencies that classes build once for each of their instances. */
export function copiesInClasses(graph: Graph, sites: readonly SitePlan[]): Copy[] {
  return sites.flatMap((site) => {
    const { target, owner, facts, verdict, reason } = site;
    if (!target || facts.place === 'method' || facts.place === 'static') return [];
    const isDependency = verdict !== 'keep' || (reason === 'already-default' && judgeOf(graph).isService(target));
    const recipe = isDependency ? recipeOf(graph, site) : undefined;
    return recipe === undefined ? [] : { target, recipe, user: owner.name, file: owner.module.path, line: facts.line };
  });
}

function warningFor(graph: Graph, target: KnownClass, stateless: boolean): string {
  const name = nameOfTarget(target);
  const [resource] = resourcesOf(graph, target);
  const built = `${name} would be built once`;
  if (stateless) return `${built}. It keeps no state, so its users would not notice each other.`;
  const held = resource === 'disk' ? 'files' : 'connections';
  const closing = resource
    ? ` Its ${held} and limits would be shared too, and one user closing it would close it for all.`
    : '';
  return `${built}, and each user would see what the others do to it.${closing}`;
}

/** Services that several users build alike, where one instance costs less or changes nothing. Most users first. */
export function sharingOf(graph: Graph, copies: readonly Copy[]): Sharing[] {
  const groups = groupBy(copies, ({ target, recipe }) => `${idOfClass(target)} ${recipe}`);
  return [...groups.values()]
    .filter((group) => new Set(group.map(({ user }) => user)).size > 1)
    .filter((group) => group.some(({ file }) => graph.modules.get(file)?.file.selected))
    .flatMap((group) => {
      const { target } = group[0];
      const stateless = target.kind === 'class' && isStateless(graph, target);
      const isCostly = resourcesOf(graph, target).length > 0 || NAMED_AS_COSTLY.test(nameOfTarget(target));
      // Any other state is most likely why each user has its own.
      if (!stateless && !isCostly) return [];
      return { target, copies: group, stateless, warning: warningFor(graph, target, stateless) };
    })
    .sort((a, b) => Number(a.stateless) - Number(b.stateless) || b.copies.length - a.copies.length);
}
