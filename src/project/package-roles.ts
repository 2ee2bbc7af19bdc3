import path from 'node:path';
import { sourceCandidates, type Layout } from './build-output';
import { textOf } from './disk';
import { isJsonObject, stringsIn } from './json-file';
import { launchedBy, launchedByFile, type LaunchContext } from './launch-commands';
import type { Package } from './packages';
import { joinPath } from './paths';

export interface RoleContext extends LaunchContext {
  layout: Layout;
  textOf(file: string): string;
  /** The package's source files, without its tests. */
  sourcesOf(owner: Package): string[];
}

export interface PackageRoles {
  entryPoints: string[];
  publicFiles: string[];
  mainFiles: string[];
}

const TOOLING_SCRIPT =
  /(^|[:_-])(pre|post)?(tests?|spec|e2e|cover(age)?|lint|build|compile|bundle|format|fmt|prettier|clean|docs?|bench(mark)?|type-?check|types|release|publish(Only)?|prepare|pack|version|install|deploy|codegen|storybook)($|[:_-])/;
const LIBRARY_FIELDS = ['exports', 'module', 'types', 'typings', 'files', 'publishConfig', 'peerDependencies'];
const EXPORTS_SOMETHING = /\bexports\b|\bexport\s*[\s{*=](?!\s*\{\s*\})|\bdefine\(/;

/** Where a package starts as a program, and what it offers as a library. It may well be both. */
export function rolesOf(context: RoleContext, owner: Package): PackageRoles {
  const { directory, manifest } = owner;
  const started = [
    ...binsOf(context, owner).flatMap((bin) => launchedByFile(context, bin, directory)),
    ...launchCommands(context, owner).flatMap((command) => launchedBy(context, command, directory)),
  ];
  const main = context.sourceAt(joinPath(directory, stringsIn(manifest.main)[0] ?? 'index'));
  const mainExports = main !== undefined && EXPORTS_SOMETHING.test(context.textOf(main));
  const declaresLibrary = LIBRARY_FIELDS.some((field) => field in manifest);
  const mainIsStarted = main !== undefined && (started.includes(main) || !mainExports);
  const publishable = typeof manifest.name === 'string' && manifest.private !== true && manifest.private !== 'true';
  const isLibrary = publishable && (declaresLibrary || !mainIsStarted);
  // A workspace member whose main exports something is there for its neighbours, private or not.
  const mainIsEntry = !mainExports || (!isLibrary && directory === '' && 'main' in manifest);
  return {
    entryPoints: main !== undefined && mainIsEntry ? [...started, main] : started,
    publicFiles: isLibrary ? publicFilesOf(context, owner) : [],
    mainFiles: isLibrary ? publicTargetsOf(owner).flatMap((target) => context.sourceAt(target) ?? []) : [],
  };
}

function binsOf(context: RoleContext, owner: Package): string[] {
  const { bin, directories } = owner.manifest;
  const folders = stringsIn(isJsonObject(directories) && directories.bin).map((f) => joinPath(owner.directory, f));
  const inFolders = folders.flatMap((f) => context.sourcesOf(owner).filter((file) => file.startsWith(`${f}/`)));
  const executables = context.sourcesOf(owner).filter((file) => /(^|\/)bin\/[^./]+$/.test(file));
  return [...stringsIn(bin).map((file) => joinPath(owner.directory, file)), ...inFolders, ...executables];
}

function launchCommands({ root }: RoleContext, { directory, manifest }: Package): string[] {
  // The first is what npm runs when there is no start script.
  const scripts = { start: 'node server.js', ...(isJsonObject(manifest.scripts) && manifest.scripts) };
  const launching = Object.entries(scripts).filter(([name]) => /^start\b/.test(name) || !TOOLING_SCRIPT.test(name));
  const procfile = textOf(path.join(root, directory, 'Procfile')) ?? '';
  const dockerfile = textOf(path.join(root, directory, 'Dockerfile')) ?? '';
  return [
    ...stringsIn(launching.map(([, command]) => command)),
    procfile.replace(/^[\w-]+:/gm, ''),
    (dockerfile.match(/(?<=^(CMD|ENTRYPOINT)\s).*/gm) ?? []).join('\n').replace(/[[\],]/g, ' '),
  ];
}

function publicTargetsOf({ directory, manifest }: Package): string[] {
  const { main = 'index', module, browser, exports, source } = manifest;
  return stringsIn([main, module, browser, exports, source]).map((file) => joinPath(directory, file));
}

function publicFilesOf(context: RoleContext, owner: Package): string[] {
  const targets = publicTargetsOf(owner);
  const sources = context.sourcesOf(owner);
  const found = targets.map((target) => {
    return target.includes('*') ? matchWildcard(context, target, sources) : stringsIn(context.sourceAt(target));
  });
  // A bundle that leads back to no source file may export anything.
  const opaque = targets.some((target, index) => /\.[cm]?js$/.test(target) && found[index]?.length === 0);
  return opaque ? sources : found.flat();
}

function matchWildcard(context: RoleContext, pattern: string, sources: string[]): string[] {
  const stem = (file: string): string => file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  const matching = (candidate: string): string[] => {
    const parts = stem(candidate).split('*');
    return sources.filter((file) => file.startsWith(parts[0] ?? '') && stem(file).endsWith(parts.at(-1) ?? ''));
  };
  const candidates = [pattern, ...sourceCandidates(context.layout, pattern)];
  return candidates.map(matching).find((files) => files.length > 0) ?? [];
}
