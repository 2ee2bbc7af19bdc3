import path from 'node:path';
import type { ProjectLayout } from './discovery/build-output';
import { CONFIG_FILE, loadConfig } from './config/config';
import { configWarnings } from './config/config-warnings';
import { discoverFiles } from './discovery/discover';
import { realPathOf, statOf } from './disk';
import { encodeSource } from './encoding';
import { detectRoles, entryPointsOf } from './entry-points/detect-roles';
import { isSourceName } from './discovery/file-kinds';
import { settingsOf } from './file-settings';
import { FileStore } from './file-store';
import { locateProject } from './find-root';
import { memoise, once } from './helpers/memoise';
import { findOutsideCallers } from './other-code/outside-callers';
import { Packages } from './resolution/packages';
import { toProjectPath } from './paths';
import { ModuleResolver } from './resolution/resolver';
import { Tsconfigs } from './resolution/tsconfigs';
import type { Project, SourceFile, SourceText } from './types';
import { UserError } from './user-error';
import { installedPackage } from './resolution/installed-package';
import { byPath } from './helpers/collections';

export interface ProjectOptions {
  cwd: string;
  /** Files and folders to edit and report, relative to `cwd`. The whole project is analysed regardless. */
  paths?: readonly string[];
  /** Entry points, relative to `cwd`, in place of the configured or detected ones. */
  entries?: readonly string[];
}

type FixedProject = Omit<Project, 'withTexts'>;

export function openProject({ cwd, paths = [], entries = [] }: ProjectOptions): Project {
  const { root, named } = locateProject(cwd, paths);
  const layout: ProjectLayout = { root, packages: new Packages(root), tsconfigs: new Tsconfigs(root) };
  const config = loadConfig(root);
  const store = new FileStore(root);
  const discovery = discoverFiles(layout, store, config, named);
  const { files, skipped, foreignFiles, textFiles } = discovery;
  const warnings = configWarnings(root, config, discovery.listed);
  if (!files.some((file) => file.selected) && skipped.length === 0) {
    const narrowed = files.length > 0 && config.include.length + config.exclude.length > 0;
    const place = paths.length > 0 ? paths.join(', ') : root;
    const problem = `no JavaScript or TypeScript source in ${place}${narrowed ? ` that ${CONFIG_FILE} selects` : ''}`;
    throw new UserError([problem, ...warnings].join('. '));
  }

  const resolverFor = (sources: readonly SourceFile[]): ModuleResolver =>
    new ModuleResolver(
      layout,
      new Set([...sources.map((f) => f.path), ...skipped.map((f) => f.file)]),
      discovery.packages,
    );
  const resolver = resolverFor(files);
  const detected = detectRoles(layout, store, discovery, resolver);
  const chosen = entries.length > 0 ? entries : config.entries;
  const bases = entries.length > 0 ? [realPathOf(cwd) ?? cwd, root] : [root];
  const entryPoints = chosen.map((entry) => {
    const found = bases.map((base) => resolver.sourceAt(toProjectPath(root, path.resolve(base, entry)))).find(Boolean);
    if (found === undefined) throw new UserError(`entry point ${entry} is not a source file of the project`);
    return found;
  });

  const { hosted, all } = entryPointsOf(detected, entryPoints);

  const project: FixedProject = {
    root,
    config,
    configWarnings: warnings,
    files,
    skipped,
    foreignFiles,
    textFiles,
    brokenConfigs: layout.tsconfigs.problemsAround(files.flatMap((it) => (it.role === 'source' ? it.path : []))),
    outsideCallers: once(() => findOutsideCallers(root)),
    entryPoints: all,
    hosted,
    publicFiles: sortedSet(detected.publicFiles),
    mainFiles: sortedSet(detected.mainFiles),
    read: store.read,
    bytesOf: store.bytesOf,
    exists: (file) => statOf(path.join(root, file)) !== undefined,
    settingsOf: memoise((file: string) => settingsOf(layout, file)),
    resolve: (from, specifier, kind) => resolver.resolve(from, specifier, kind),
    manifestOf: (file) => layout.packages.holding(file).manifest,
    installedPackage: (file, name) => installedPackage(path.join(root, path.dirname(file)), name),
    realPath: (file) => realPathOf(path.join(root, file)),
    dependsOn: (file, name) => layout.packages.rangeOf(file, name) !== undefined,
  };
  return editable(project, resolverFor);
}

function editable(base: FixedProject, resolverFor: (files: readonly SourceFile[]) => ModuleResolver): Project {
  const withTexts = (texts: ReadonlyMap<string, string>): Project => {
    const known = new Set(base.files.map((file) => file.path));
    const added = [...texts.keys()].filter((file) => isSourceName(file) && !known.has(file));
    const files = [...base.files, ...added.map((file): SourceFile => ({ path: file, role: 'source', selected: true }))];
    files.sort(byPath);
    const resolver = added.length > 0 ? resolverFor(files) : base;
    const read = (file: string): SourceText => {
      const text = texts.get(file);
      if (text === undefined) return base.read(file);
      return known.has(file) || base.exists(file)
        ? { ...base.read(file), text }
        : { text, encoding: 'utf8', bom: false };
    };
    const edited: FixedProject = {
      ...base,
      files,
      read,
      bytesOf: (file) => (texts.has(file) ? encodeSource(read(file)) : base.bytesOf(file)),
      exists: (file) => texts.has(file) || base.exists(file),
      resolve: (from, specifier, kind) => resolver.resolve(from, specifier, kind),
    };
    return editable(edited, resolverFor);
  };
  return { ...base, withTexts };
}

function sortedSet(paths: readonly string[]): string[] {
  return [...new Set(paths)].sort();
}
