import path from 'node:path';
import { PLATFORM_SUFFIXES } from '../../ecosystem/file-types';
import { NODE_MODULES } from '../../ecosystem/platform-globals';
import { sourceCandidates, type ProjectLayout } from '../discovery/build-output';
import { isFile, realPathOf, statOf } from '../disk';
import { obtain } from '../helpers/collections';
import { isJsonObject, stringsIn } from '../json-file';
import { memoise } from '../helpers/memoise';
import { conditionalTargets, exportTargets, importTargets, type LoadKind } from './package-targets';
import type { Package } from './packages';
import {
  absoluteFoldersFrom,
  foldersAbove,
  isRelative,
  isWithin,
  joinPath,
  leavesRoot,
  parentOf,
  toProjectPath,
} from '../paths';
import type { Resolution } from '../types';
import { isTypeScript } from '../discovery/file-kinds';

const JS_FIRST = ['.js', '.jsx', '.ts', '.tsx', '.mjs', '.cjs', '.mts', '.cts'];
const TS_FIRST = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.mjs', '.cjs'];
const ASSET_ENDINGS = ['', '.json', '.node', '.d.ts', '.vue', '.js', '.ts', '/index.js', '/index.d.ts'];
const PACKAGE_NAME = /^(@\w[^/]*\/)?[\w][\w.-]*(?=\/|$)/;
const UNRESOLVED: Resolution = { kind: 'unresolved' };

/** One resolution for a specifier that loads any of these, the likeliest first. */
function anyOf(options: readonly (Resolution | undefined)[]): Resolution | undefined {
  const all = options.flatMap((it) => (it?.kind === 'file' ? [it, ...(it.others ?? [])] : (it ?? [])));
  const main = all.find((it) => it.kind === 'file');
  if (!main) return all[0];
  const keyOf = (it: Resolution): string => (it.kind === 'file' ? it.path : JSON.stringify(it));
  const others = new Map(all.filter((it) => it.kind !== 'asset').map((it) => [keyOf(it), it]));
  others.delete(main.path);
  return others.size === 0 ? main : { ...main, others: [...others.values()] };
}

/** TypeScript writes `import` for what may run as `require`. */
const impossibleConditions = (from: string, kind: LoadKind): string[] =>
  isTypeScript(from) && kind === 'import' ? ['types'] : ['types', kind === 'import' ? 'require' : 'import'];

/** Resolves specifiers against the files in memory; the disk is asked only about those that are not source. */
export class ModuleResolver {
  private readonly packagesByName = new Map<unknown, Package>();
  private readonly hasPlatformFiles: boolean;
  private readonly known = new Map<string, Resolution>();

  constructor(
    private readonly layout: ProjectLayout,
    private readonly sources: ReadonlySet<string>,
    packages: readonly Package[],
  ) {
    this.hasPlatformFiles = [...sources].some((file) => PLATFORM_SUFFIXES.some((it) => file.includes(`${it}.`)));
    const deepestFirst = [...packages].sort((a, b) => b.directory.length - a.directory.length);
    for (const found of deepestFirst) this.packagesByName.set(found.manifest.name, found);
  }

  resolve(from: string, specifier: string, kind: LoadKind): Resolution {
    const relative = isRelative(specifier);
    const scope = relative ? '' : `${kind}\0${this.layout.tsconfigs.governing(from)?.path}`;
    const key = `${parentOf(from)}\0${specifier}\0${isTypeScript(from)}\0${scope}`;
    return obtain(this.known, key, () =>
      relative ? this.resolveRelative(from, specifier) : this.resolveBare(from, specifier, kind),
    );
  }

  /** The source file that a path stands for, be it without extension, a folder, or build output. */
  sourceAt(target: string): string | undefined {
    const resolution = this.locate([target], JS_FIRST);
    return resolution?.kind === 'file' ? resolution.path : undefined;
  }

  private resolveRelative(from: string, specifier: string): Resolution {
    const extensions = isTypeScript(from) ? TS_FIRST : JS_FIRST;
    const target = joinPath(parentOf(from), specifier.replace(/\?.*$/, ''));
    const index = /(^|\/)\.{0,2}$/.test(specifier) ? this.inFolder(target, extensions) : undefined;
    const found: Resolution | undefined =
      index === undefined ? this.locate([target], extensions) : { kind: 'file', path: index };
    return anyOf([found, ...this.forOtherPlatforms(from, target, found)]) ?? UNRESOLVED;
  }

  /** `./storage` may be `storage.ios.js`, or what the `browser` field of package.json puts in its place. */
  private forOtherPlatforms(from: string, target: string, found: Resolution | undefined): Resolution[] {
    const stems = this.hasPlatformFiles ? [target, `${target}/index`] : [];
    const variants = stems.flatMap((stem) => PLATFORM_SUFFIXES.map((suffix) => stem + suffix));
    const { directory, manifest } = this.layout.packages.holding(from);
    const replacements = Object.entries(isJsonObject(manifest.browser) ? manifest.browser : {});
    for (const [replaced, replacement] of found?.kind === 'file' ? replacements : []) {
      const isReplaced =
        found?.kind === 'file' && this.asFileOrFolder(joinPath(directory, replaced), JS_FIRST) === found.path;
      if (isReplaced && typeof replacement === 'string') variants.push(joinPath(directory, replacement));
    }
    const files = variants.flatMap((variant) => this.asFile(variant, TS_FIRST) ?? []);
    return files.filter((file) => file !== from).map((file) => ({ kind: 'file', path: file }));
  }

  private resolveBare(from: string, specifier: string, kind: LoadKind): Resolution {
    const isBuiltin = specifier.startsWith('node:') || NODE_MODULES.has(specifier);
    if (isBuiltin) return { kind: 'builtin', name: specifier.replace(/^node:/, '') };
    const { packages, tsconfigs } = this.layout;
    const name = PACKAGE_NAME.exec(specifier)?.[0];
    const aliased = this.locate(tsconfigs.governing(from)?.aliases(specifier) ?? [], TS_FIRST);
    if (aliased?.kind === 'file' || (aliased && name === undefined)) return aliased;
    if (specifier.startsWith('#')) return this.resolveSubpathImport(from, specifier, kind);
    if (name === undefined) return this.guess(from, specifier.replace(/^[@~]\//, '')) ?? UNRESOLVED;

    const local = this.localPackage(from, name);
    const subpath = `.${specifier.slice(name.length)}`;
    const inWorkspace = local && this.locate(exportTargets(local, subpath, kind), JS_FIRST);
    if (local && inWorkspace) {
      const conditional = conditionalTargets('exports', local, subpath, impossibleConditions(from, kind));
      const others = conditional.map((target) => this.locate([joinPath(local.directory, target)], JS_FIRST));
      return anyOf([inWorkspace, ...others]) ?? inWorkspace;
    }
    const installed = this.installedAt(`${packages.holding(from).directory}\0${name}`);
    const folder = this.linkedFolder(from, name) ?? installed;
    const isInProject = folder !== undefined && !leavesRoot(folder) && !folder.split('/').includes('node_modules');
    const linked = isInProject ? this.asFileOrFolder(joinPath(folder, subpath), JS_FIRST) : undefined;
    if (linked !== undefined) return { kind: 'file', path: linked };
    // A module that the host provides, such as `vscode`, is declared only by its types.
    const isDeclared = [name, `@types/${name}`].some((it) => packages.rangeOf(from, it) !== undefined);
    const isKnown = installed !== undefined || isDeclared;
    // A package of the project whose file cannot be found is not someone else's code.
    if (isKnown && !local) return { kind: 'package', name };
    const guessed = isKnown || subpath === '.' ? undefined : this.guess(from, specifier);
    return guessed ?? { kind: 'package', name, isStray: true };
  }

  private resolveSubpathImport(from: string, specifier: string, kind: LoadKind): Resolution {
    const owner = this.layout.packages.holding(from);
    const resolveTarget = (target: string): Resolution | undefined => {
      if (target.startsWith('.')) return this.locate([joinPath(owner.directory, target)], JS_FIRST);
      return target.startsWith('#') ? undefined : this.resolveBare(from, target, kind);
    };
    const likeliest = importTargets(owner, specifier, kind).map(resolveTarget).find(Boolean);
    const conditional = conditionalTargets('imports', owner, specifier, impossibleConditions(from, kind));
    return anyOf([likeliest, ...conditional.map(resolveTarget)]) ?? UNRESOLVED;
  }

  /** The folder of a `file:` or `link:` dependency. */
  private linkedFolder(from: string, name: string): string | undefined {
    const { packages } = this.layout;
    const linked = /^(?:file|link|portal):(.+)/.exec(packages.rangeOf(from, name) ?? '')?.[1];
    return linked && joinPath(packages.holding(from).directory, linked);
  }

  private localPackage(from: string, name: string): Package | undefined {
    const { packages } = this.layout;
    const owner = packages.holding(from);
    if (owner.manifest.name === name && packages.rangeOf(from, name) === undefined) return owner;
    const linked = this.linkedFolder(from, name);
    return (linked === undefined ? undefined : packages.at(linked)) ?? this.packagesByName.get(name);
  }

  /** Where a package really is, seen from a folder. A link in `node_modules` may lead back into the project. */
  private readonly installedAt = memoise((folderAndName: string): string | undefined => {
    const { root } = this.layout;
    const [folder = '', name = ''] = folderAndName.split('\0');
    const places = absoluteFoldersFrom(path.join(root, folder)).map((it) => path.join(it, 'node_modules', name));
    const found = places.find((place) => statOf(place));
    return found && toProjectPath(root, realPathOf(found) ?? found);
  });

  /** Bundler aliases and NODE_PATH are set in code that we do not run; nearly always they name a folder above. */
  private guess(from: string, specifier: string): Resolution | undefined {
    const { directory } = this.layout.packages.holding(from);
    const bases = [...foldersAbove(from).filter((folder) => isWithin(directory, folder)), joinPath(directory, 'src')];
    const files = bases.flatMap((base) => this.asFileOrFolder(joinPath(base, specifier), TS_FIRST) ?? []);
    const guessed = anyOf(files.filter((file) => file !== from).map((file) => ({ kind: 'file', path: file })));
    if (guessed) return guessed;
    const declared = bases.some((base) => isFile(path.join(this.layout.root, base, `${specifier}.d.ts`)));
    return declared ? { kind: 'asset' } : undefined;
  }

  private locate(targets: readonly string[], extensions: string[]): Resolution | undefined {
    for (const target of targets) {
      const file = this.asFileOrFolder(target, extensions);
      if (file !== undefined) return { kind: 'file', path: file };
      for (const candidate of leavesRoot(target) ? [] : sourceCandidates(this.layout, target)) {
        const source = this.asFileOrFolder(candidate.replace(/(\.d)?\.[cm]?[jt]s$/, ''), TS_FIRST);
        if (source !== undefined) return { kind: 'file', path: source, throughBuild: true };
      }
    }
    return targets.map((target) => this.onDisk(target, extensions)).find(Boolean);
  }

  private asFileOrFolder(target: string, extensions: string[]): string | undefined {
    return this.asFile(target, extensions) ?? this.inFolder(target, extensions);
  }

  private asFile(target: string, extensions: string[]): string | undefined {
    const typed = target.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
    const spellings = extensions === TS_FIRST ? [typed, target] : [target, typed];
    const found = [...spellings, `${typed}x`].find((file) => this.sources.has(file));
    if (found !== undefined) return found;
    const extension = extensions.find((ending) => this.sources.has(target + ending));
    return extension && target + extension;
  }

  private inFolder(folder: string, extensions: string[]): string | undefined {
    const main = leavesRoot(folder) ? [] : stringsIn(this.layout.packages.at(folder)?.manifest.main);
    const files = [...main, ...main.map((inner) => `${inner}/index`), 'index'];
    return files.map((file) => this.asFile(joinPath(folder, file), extensions)).find(Boolean);
  }

  /** Finds assets, and source behind a symbolic link. */
  private onDisk(target: string, extensions: string[]): Resolution | undefined {
    const { root } = this.layout;
    const absolute = path.resolve(root, target);
    const endings = [...ASSET_ENDINGS, ...extensions, '/index.ts'];
    const spellings = [...endings.map((ending) => absolute + ending), absolute.replace(/\.js$/, '.ts')];
    const found = [...spellings, absolute.replace(/\.js$/, '.d.ts')].find(isFile);
    const real = found && realPathOf(found);
    if (!real) return undefined;
    const file = toProjectPath(root, real);
    return this.sources.has(file) ? { kind: 'file', path: file } : { kind: 'asset' };
  }
}
