import path from 'node:path';
import { NODE_MODULES } from '../ecosystem/platform-globals';
import { sourceCandidates, type Layout } from './build-output';
import { isFile, realPathOf, statOf } from './disk';
import { stringsIn } from './json-file';
import { memoise } from './memoise';
import { exportTargets, importTargets, type LoadKind } from './package-targets';
import type { Package } from './packages';
import { foldersAbove, isWithin, joinPath, leavesRoot, parentOf, toProjectPath } from './paths';
import type { Resolution } from './types';
import { isTypeScript } from './file-kinds';

const JS_FIRST = ['.js', '.jsx', '.ts', '.tsx', '.mjs', '.cjs', '.mts', '.cts'];
const TS_FIRST = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.mjs', '.cjs'];
const ASSET_ENDINGS = ['', '.json', '.node', '.d.ts', '.vue', '.js', '.ts', '/index.js', '/index.d.ts'];
const PACKAGE_NAME = /^(@\w[^/]*\/)?[\w][\w.-]*(?=\/|$)/;
const UNRESOLVED: Resolution = { kind: 'unresolved' };

/** Resolves specifiers against the files in memory; the disk is asked only about those that are not source. */
export class ModuleResolver {
  private readonly layout: Layout;
  private readonly sources: ReadonlySet<string>;
  private readonly packagesByName = new Map<unknown, Package>();
  private readonly known = new Map<string, Resolution>();

  constructor(layout: Layout, sources: ReadonlySet<string>, packages: readonly Package[]) {
    this.layout = layout;
    this.sources = sources;
    const deepestFirst = [...packages].sort((a, b) => b.directory.length - a.directory.length);
    for (const found of deepestFirst) this.packagesByName.set(found.manifest.name, found);
  }

  resolve(from: string, specifier: string, kind: LoadKind): Resolution {
    const relative = /^\.\.?(\/|$)/.test(specifier);
    const scope = relative ? isTypeScript(from) : `${kind}\0${this.layout.tsconfigs.governing(from)?.path}`;
    const key = `${parentOf(from)}\0${specifier}\0${scope}`;
    let resolution = this.known.get(key);
    if (!resolution) {
      resolution = relative ? this.resolveRelative(from, specifier) : this.resolveBare(from, specifier, kind);
      this.known.set(key, resolution);
    }
    return resolution;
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
    return index === undefined ? (this.locate([target], extensions) ?? UNRESOLVED) : { kind: 'file', path: index };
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
    if (inWorkspace) return inWorkspace;
    const declared = packages.rangeOf(from, name) !== undefined;
    const guessed = declared || subpath === '.' || this.isInstalled(name) ? undefined : this.guess(from, specifier);
    return guessed ?? { kind: 'package', name };
  }

  private resolveSubpathImport(from: string, specifier: string, kind: LoadKind): Resolution {
    const owner = this.layout.packages.holding(from);
    const targets = importTargets(owner, specifier, kind);
    const external = targets.find((target) => !/^[.#]/.test(target));
    const files = targets.filter((target) => target.startsWith('.')).map((file) => joinPath(owner.directory, file));
    return this.locate(files, JS_FIRST) ?? (external ? this.resolveBare(from, external, kind) : UNRESOLVED);
  }

  private localPackage(from: string, name: string): Package | undefined {
    const { packages } = this.layout;
    const owner = packages.holding(from);
    if (owner.manifest.name === name && packages.rangeOf(from, name) === undefined) return owner;
    const linked = /^(?:file|link):(.+)/.exec(packages.rangeOf(from, name) ?? '')?.[1];
    return (linked ? packages.at(joinPath(owner.directory, linked)) : undefined) ?? this.packagesByName.get(name);
  }

  private readonly isInstalled = memoise((name: string) => !!statOf(path.join(this.layout.root, 'node_modules', name)));

  /** Bundler aliases and NODE_PATH are set in code that we do not run; nearly always they name a folder above. */
  private guess(from: string, specifier: string): Resolution | undefined {
    const { directory } = this.layout.packages.holding(from);
    const bases = [...foldersAbove(from).filter((folder) => isWithin(directory, folder)), joinPath(directory, 'src')];
    for (const base of bases) {
      const file = this.probe(joinPath(base, specifier), TS_FIRST);
      if (file !== undefined && file !== from) return { kind: 'file', path: file };
    }
    const declared = bases.some((base) => isFile(path.join(this.layout.root, base, `${specifier}.d.ts`)));
    return declared ? { kind: 'asset' } : undefined;
  }

  private locate(targets: readonly string[], extensions: string[]): Resolution | undefined {
    for (const target of targets) {
      const file = this.probe(target, extensions);
      if (file !== undefined) return { kind: 'file', path: file };
      for (const candidate of leavesRoot(target) ? [] : sourceCandidates(this.layout, target)) {
        const source = this.probe(candidate.replace(/(\.d)?\.[cm]?[jt]s$/, ''), TS_FIRST);
        if (source !== undefined) return { kind: 'file', path: source, throughBuild: true };
      }
    }
    return targets.map((target) => this.onDisk(target, extensions)).find(Boolean);
  }

  private probe(target: string, extensions: string[]): string | undefined {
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
