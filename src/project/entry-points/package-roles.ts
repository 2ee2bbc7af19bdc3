import path from 'node:path';
import { sourceCandidates, type ProjectLayout } from '../discovery/build-output';
import { isFile, textOnDisk } from '../disk';
import { isJsonObject, stringsIn } from '../json-file';
import { launchedBy, launchedByFile, type LaunchContext } from './launch-commands';
import type { Package } from '../resolution/packages';
import { joinPath } from '../paths';
import type { HostedFile } from '../types';
import { frameworkEntries, frameworksOf } from './framework-entries';
import { startedByScripts } from './package-scripts';
import { pageScripts } from './page-scripts';

export interface RoleContext extends LaunchContext {
  layout: ProjectLayout;
  textOf(file: string): string;
  /** The package's source files, without its tests. */
  sourcesOf(owner: Package): string[];
  /** Its files of any type, without its tests. */
  filesOf(owner: Package): string[];
}

export interface PackageRoles {
  /** Entry points that start by themselves. */
  programs: string[];
  /** Entry points that a framework loads. */
  hosted: [string, HostedFile][];
  publicFiles: string[];
  mainFiles: string[];
}

const LIBRARY_FIELDS = ['exports', 'module', 'types', 'typings', 'files', 'publishConfig', 'peerDependencies'];
const EXPORTS_SOMETHING = /\bexports\b|\bexport\s*[\s{*=](?!\s*\{\s*\})|\bdefine\(/;

/** Where a package starts as a program, and what it offers as a library. It may well be both. */
export function rolesOf(context: RoleContext, owner: Package): PackageRoles {
  const { directory, manifest } = owner;
  const found = frameworkEntries(context, owner);
  // A script that hands entry points to a bundler only builds the program.
  const configs = new Set(found.flatMap(({ role, namedIn }) => (role === 'bundle' && namedIn) || []));
  const started = [
    ...binsOf(context, owner).flatMap((bin) => launchedByFile(context, bin, directory)),
    ...startedByScripts(context, owner).filter((file) => !configs.has(file)),
    ...deployCommands(context, owner).flatMap((command) => launchedBy(context, command, directory)),
    ...found.flatMap(({ file, role }) => (role === 'program' ? file : [])),
  ];
  const exportsSomething = (file: string): boolean => EXPORTS_SOMETHING.test(context.textOf(file));
  const mainTarget = stringsIn(manifest.main)[0] ?? 'index';
  const main = context.sourceAt(joinPath(directory, mainTarget));
  const mainExports = main !== undefined && exportsSomething(main);
  const declaresLibrary = LIBRARY_FIELDS.some((field) => field in manifest);
  const mainIsStarted = main !== undefined && (started.includes(main) || !mainExports);
  // `npm init` writes `"main": "index.js"`, and many applications never get such a file.
  const mainIsLeftOver = main === undefined && started.length > 0 && isMissingIndex(context, owner, mainTarget);
  const isHosted = frameworksOf(context, owner).some(({ hostsPackage }) => hostsPackage);
  const publishable = typeof manifest.name === 'string' && manifest.private !== true && manifest.private !== 'true';
  const isLibrary = publishable && !isHosted && (declaresLibrary || !(mainIsStarted || mainIsLeftOver));
  // A workspace member whose main exports something is there for its neighbours, private or not.
  const isApplication = isHosted || (!isLibrary && directory === '');
  const mainIsEntry = !mainExports || (isApplication && 'main' in manifest);
  const bundled = found.filter(({ file, role }) => role === 'bundle' && (isApplication || !exportsSomething(file)));
  // The pages of a library only show it off.
  const pages = isLibrary && (declaresLibrary || mainExports) ? [] : pageScripts(context, owner);
  return {
    programs: [...started, ...bundled.map(({ file }) => file), ...pages, ...(main && mainIsEntry ? [main] : [])],
    hosted: found
      .filter(({ role }) => role !== 'bundle')
      .map(({ file, role, framework, namedIn, folder }) => {
        const server = role === 'handler' ? (namedIn ?? joinPath(directory, 'package.json')) : undefined;
        return [file, { framework, server, folder }];
      }),
    publicFiles: isLibrary ? publicFilesOf(context, owner) : [],
    mainFiles: isLibrary ? publicTargetsOf(owner).flatMap((target) => context.sourceAt(target) ?? []) : [],
  };
}

/** A build may yet write the file, so the package must have no script that runs before it is published. */
function isMissingIndex({ root }: RoleContext, { directory, manifest }: Package, target: string): boolean {
  const scripts = Object.keys(isJsonObject(manifest.scripts) ? manifest.scripts : {});
  const isBuiltToPublish = scripts.some((name) => /^(prepare|prepack|prepublish(Only)?)$/.test(name));
  return /^(\.\/)?index\.js$/.test(target) && !isBuiltToPublish && !isFile(path.join(root, directory, target));
}

function binsOf(context: RoleContext, owner: Package): string[] {
  const { bin, directories } = owner.manifest;
  const folders = stringsIn(isJsonObject(directories) && directories.bin).map((f) => joinPath(owner.directory, f));
  const inFolders = folders.flatMap((f) => context.sourcesOf(owner).filter((file) => file.startsWith(`${f}/`)));
  const executables = context.sourcesOf(owner).filter((file) => /(^|\/)bin\/[^./]+$/.test(file));
  return [...stringsIn(bin).map((file) => joinPath(owner.directory, file)), ...inFolders, ...executables];
}

function deployCommands({ root }: RoleContext, { directory }: Package): string[] {
  const procfile = textOnDisk(path.join(root, directory, 'Procfile')) ?? '';
  const dockerfile = textOnDisk(path.join(root, directory, 'Dockerfile')) ?? '';
  return [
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
