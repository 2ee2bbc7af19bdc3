import type { ProjectLayout } from '../discovery/build-output';
import type { Discovery } from '../discovery/discover';
import { isSourceName, isTest } from '../discovery/file-kinds';
import type { FileStore } from '../file-store';
import type { ModuleResolver } from '../resolution/resolver';
import type { HostedFile } from '../types';
import { rolesOf, type PackageRoles, type RoleContext } from './package-roles';
import { pageScripts } from './page-scripts';
import { groupBy } from '../helpers/collections';

const NONE: PackageRoles = { programs: [], hosted: [], publicFiles: [], mainFiles: [] };

/** The entry points and public files of all the packages in a project. */
export function detectRoles(
  layout: ProjectLayout,
  store: FileStore,
  discovery: Discovery,
  resolver: ModuleResolver,
): PackageRoles {
  const packageOf = (file: string): string => layout.packages.holding(file).directory;
  const sources = new Set(discovery.files.filter((file) => file.role === 'source').map((file) => file.path));
  const sourcesIn = groupBy(sources, packageOf);
  const listed = discovery.listed.filter((file) => !isTest(file, packageOf(file)));
  const filesIn = groupBy(listed, packageOf);
  const context: RoleContext = {
    layout,
    root: layout.root,
    sourceAt: (target) => [resolver.sourceAt(target)].find((file) => file !== undefined && sources.has(file)),
    textOf: (file) => store.read(file).text,
    sourcesOf: (owner) => sourcesIn.get(owner.directory) ?? [],
    filesOf: (owner) => filesIn.get(owner.directory) ?? [],
  };
  const roles = discovery.packages.map((owner) => rolesOf(context, owner));
  // A page and its scripts need no package.json.
  if (!layout.packages.at('')) roles.push({ ...NONE, programs: pageScripts(context, { directory: '', manifest: {} }) });
  return {
    programs: roles.flatMap((it) => it.programs),
    hosted: roles.flatMap((it) => it.hosted),
    publicFiles: roles.flatMap((it) => it.publicFiles),
    mainFiles: roles.flatMap((it) => it.mainFiles),
  };
}

/**
 * The entry points of a run, programs before handlers. Those that the user `chose` replace the detected programs, and
 * keep the handlers that a file of the project hands to its framework, since that file loads them in any case.
 */
export function entryPointsOf(
  detected: PackageRoles,
  chosen: readonly string[],
): { all: string[]; hosted: Map<string, HostedFile> } {
  const started = new Set(detected.programs);
  const hosted = new Map(detected.hosted.filter(([file, { server }]) => server === undefined || !started.has(file)));
  const handlers = [...hosted].flatMap(([file, { server }]) => {
    const counts = server !== undefined && (chosen.length === 0 || isSourceName(server));
    return counts ? file : [];
  });
  const programs = chosen.length > 0 ? chosen : detected.programs;
  return { all: [...new Set([...programs.toSorted(), ...handlers.sort()])], hosted };
}
