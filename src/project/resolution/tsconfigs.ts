import path from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { isFile, namesInFolder } from '../disk';
import { unlessThrown } from '../helpers/unless-thrown';
import { isJsonObject, readJsonObjectIfValid, stringsIn } from '../json-file';
import { memoise } from '../helpers/memoise';
import { foldersAbove, joinPath, leavesRoot, parentOf, toProjectPath } from '../paths';
import { probe } from '../probes';
import type { SkippedFile } from '../types';

export type CompilerOptions = NonNullable<TsConfigJsonResolved['compilerOptions']>;

export interface Tsconfig {
  path: string;
  options: CompilerOptions;
  /** Project paths. */
  outDir: string | undefined;
  sourceRoots: string[];
  references: string[];
  includes(file: string): boolean;
  /** Project paths that `paths` or `baseUrl` offer for a bare specifier. */
  aliases(specifier: string): string[];
}

const CONFIG_NAME = /^[tj]sconfig(\.[\w.-]+)?\.json$/;
const MAIN_CONFIG = /(^|\/)[tj]sconfig\.json$/;

/** The tsconfig and jsconfig files of a project, read without loading the compiler. */
export class Tsconfigs {
  constructor(private readonly root: string) {}

  private readonly load = memoise((file: string) => loadTsconfig(this.root, file));

  /** A folder's tsconfig.json first, then what it references, then variants such as tsconfig.build.json. */
  readonly inFolder = memoise((folder: string): Tsconfig[] => {
    const paths = this.pathsIn(folder).reverse();
    const ordered = new Set(paths.filter((file) => MAIN_CONFIG.test(file)));
    for (const file of ordered) this.load(file)?.references.forEach((reference) => ordered.add(reference));
    return [...new Set([...ordered, ...paths])].flatMap((file) => this.load(file) ?? []);
  });

  /** The config whose `include` or `files` take in the file. */
  readonly compiling = memoise((file: string) => this.around(file).find((config) => config.includes(file)));

  /** A file that no config lists is still compiled, once imported, with the options of the nearest. */
  governing(file: string): Tsconfig | undefined {
    return this.compiling(file) ?? this.around(file)[0];
  }

  /** Which of the configs around these files cannot be read in full, and why. */
  problemsAround(files: readonly string[]): SkippedFile[] {
    const folders = new Set(
      [...new Set(files.map(parentOf))].flatMap((folder) => foldersAbove(joinPath(folder, 'tsconfig.json'))),
    );
    const configs = [...folders].flatMap((folder) => this.pathsIn(folder));
    return configs.flatMap((file) => {
      const problem = problemOf(path.join(this.root, file), new Set());
      return problem ? { file, reason: `${problem}, so imports through its aliases may not resolve` } : [];
    });
  }

  private pathsIn(folder: string): string[] {
    const names = namesInFolder(path.join(this.root, folder)).filter((name) => CONFIG_NAME.test(name));
    return names.map((name) => joinPath(folder, name));
  }

  private around(file: string): Tsconfig[] {
    return foldersAbove(file).flatMap((folder) => this.inFolder(folder));
  }
}

function loadTsconfig(root: string, file: string): Tsconfig | undefined {
  const absolute = path.join(root, file);
  const config = parseLeniently(absolute, new Set());
  if (!config) return undefined;
  const { createFilesMatcher, createPathsMatcher } = require('get-tsconfig') as typeof import('get-tsconfig');
  const locate = (relative: string): string => toProjectPath(root, path.resolve(path.dirname(absolute), relative));
  const options = { ...(file.endsWith('jsconfig.json') && { allowJs: true }), ...config.compilerOptions };
  if (options.checkJs) options.allowJs ??= true;
  const parsed = { path: absolute.split(path.sep).join('/'), config: { ...config, compilerOptions: options } };
  const matchFile = unlessThrown(() => createFilesMatcher(parsed, true));
  const matchAlias = unlessThrown(() => createPathsMatcher(parsed));
  const includedFolders = stringsIn(config.include).map((glob) => glob.replace(/[^/]*\*.*$/, ''));
  const referenced = stringsIn(config.references).map(locate);
  return {
    path: file,
    options,
    outDir: typeof options.outDir === 'string' ? locate(options.outDir) : undefined,
    sourceRoots: [...stringsIn(options.rootDir), ...includedFolders].map(locate).concat(parentOf(file)),
    references: referenced
      .map((target) => (target.endsWith('.json') ? target : joinPath(target, 'tsconfig.json')))
      .filter((target) => !leavesRoot(target)),
    includes: (source) => matchFile?.(path.join(root, source).split(path.sep).join('/')) !== undefined,
    aliases: (specifier) => (matchAlias?.(specifier) ?? []).map((target) => toProjectPath(root, target)),
  };
}

/** A base from a package is left out of account: that it is not installed is no fault of the config. */
function problemOf(absolute: string, seen: Set<string>): string | undefined {
  if (seen.has(absolute)) return undefined;
  seen.add(absolute);
  const own = readJsonObjectIfValid(absolute);
  if (!own) return 'is not valid JSON';
  for (const base of stringsIn(own.extends).filter((it) => it.startsWith('.'))) {
    const file = baseFile(path.dirname(absolute), base);
    const problem = file === undefined ? 'is missing' : problemOf(file, seen);
    if (problem) return `extends ${base}, which ${problem}`;
  }
  return undefined;
}

const baseFile = (folder: string, base: string): string | undefined =>
  [base, `${base}.json`, `${base}/tsconfig.json`].map((name) => path.resolve(folder, name)).find(isFile);

/** get-tsconfig refuses a config whose base is not installed, or is UTF-16; what can be read of it still counts. */
function parseLeniently(absolute: string, seen: Set<string>): TsConfigJsonResolved | undefined {
  const own = seen.has(absolute) ? undefined : readJsonObjectIfValid(absolute);
  if (!own) return undefined;
  seen.add(absolute);
  const parsed = unlessThrown(() => probe.tsconfig(absolute));
  const ownOptions = isJsonObject(own.compilerOptions) ? own.compilerOptions : {};
  if (parsed && Object.keys(ownOptions).every((key) => key in (parsed.compilerOptions ?? {}))) return parsed;

  const folder = path.dirname(absolute);
  const inherited = stringsIn(own.extends).map((base) => {
    const file = baseFile(folder, base);
    return file === undefined ? {} : anchored(parseLeniently(file, seen)?.compilerOptions, path.dirname(file));
  });
  return { ...own, compilerOptions: Object.assign({}, ...inherited, ownOptions) as CompilerOptions };
}

/** Inherited paths are relative to the config that wrote them. */
function anchored(options: CompilerOptions | undefined, folder: string): CompilerOptions {
  const result = { ...options };
  if (result.paths) result.baseUrl ??= '.';
  for (const key of ['baseUrl', 'outDir', 'rootDir'] as const) {
    if (typeof result[key] === 'string') result[key] = path.resolve(folder, result[key]);
  }
  return result;
}
