import path from 'node:path';
import type { Project, Resolution } from '../../project/types';
import { append, obtain, reachable } from '../../project/helpers/collections';
import type { Located, Module } from '../types';
import { FileFinder } from './file-finder';
import { NamedPaths } from './named-paths';
import { once } from '../../project/helpers/memoise';

interface ExportTable {
  named: Map<string, Located[]>;
  /** Behind `export *`, but with no names to list. */
  commonJs: Module[];
  /** What an `export *` may mean besides, where it does not resolve to one file. */
  possible: Module[];
}

const NO_MODULES: readonly Module[] = [];
/** What may stand before the part of a specifier that names a file: `@/`, `~`, `#`, `../`, or webpack's `loader!`. */
const ALIAS_MARKS = /^(.*!)?([@~#$]|\.{0,2}\/)*/;

/** Finds modules and their ES exports, through any chain of `export *`. */
export class ModuleIndex {
  private readonly tables = new Map<Module, ExportTable>();
  private readonly plugins = new Map<Module, Module[]>();
  private readonly guesses = new Map<string, readonly Module[]>();
  private strays: Set<string> | undefined;
  readonly finder: FileFinder;
  readonly namedPaths: NamedPaths;

  constructor(
    private readonly project: Project,
    readonly modules: ReadonlyMap<string, Module>,
  ) {
    this.finder = new FileFinder(modules.values());
    this.namedPaths = new NamedPaths(project, modules.values(), this.finder);
  }

  targetOf(module: Module, source: number): Module | undefined {
    const resolution = module.resolutions[source];
    return resolution?.kind === 'file' ? this.modules.get(resolution.path) : undefined;
  }

  /** The files that are certain to load with this one, as far as their imports tell. */
  loadedWith(module: Module): Module[] {
    return module.facts.imports.flatMap((it, source) =>
      it.lazy || it.typeOnly ? [] : (this.targetOf(module, source) ?? []),
    );
  }

  /** Every module that a resolution may load. */
  modulesOf(resolution: Resolution): Module[] {
    if (resolution.kind !== 'file') return [];
    return [resolution, ...(resolution.others ?? [])].flatMap(
      (it) => (it.kind === 'file' && this.modules.get(it.path)) || [],
    );
  }

  /** Whether the import leads neither to a file nor to a package that is declared or installed. */
  isUnresolved(module: Module, source: number): boolean {
    const resolution = module.resolutions[source];
    const facts = module.facts.imports[source];
    const isLost = resolution?.kind === 'unresolved' || (resolution?.kind === 'package' && resolution.isStray === true);
    return isLost && !facts?.computed && !facts?.typeOnly;
  }

  isStrayPackage(name: string): boolean {
    this.strays ??= new Set(
      [...this.modules.values()].flatMap(({ resolutions }) =>
        resolutions.flatMap((it) => (it.kind === 'package' && it.isStray ? it.name : [])),
      ),
    );
    return this.strays.has(name);
  }

  /** The modules that an import which does not resolve may mean. */
  meaningsOf(module: Module, source: number): readonly Module[] {
    const specifier = this.isUnresolved(module, source) ? module.facts.imports[source]?.specifier : undefined;
    return specifier === undefined ? NO_MODULES : this.guessesFor(module.path, specifier).filter((it) => it !== module);
  }

  /** An alias replaces the beginning of a path, so the end is taken at its word. That keeps the doubt narrow. */
  guessesFor(from: string, specifier: string): readonly Module[] {
    if (/^[a-z]+:/.test(specifier)) return NO_MODULES;
    const bare = specifier.replace(/\?.*/, '');
    const tail = bare.replace(ALIAS_MARKS, '').replace(/\/$/, '');
    if (bare.startsWith('.')) {
      const inOtherCase = this.finder.at(path.posix.join(path.posix.dirname(from), bare).replace(/\/$/, ''));
      return inOtherCase.length > 0 ? inOtherCase : this.finder.endingLike(tail, tail.split('/').length);
    }
    return obtain(this.guesses, bare, () => {
      const aliased = this.namedPaths.aliased(bare);
      return aliased.length > 0 ? aliased : this.finder.endingLike(tail);
    });
  }

  /** What a computed specifier may load: the files under its constant part, or else any plugin. */
  candidatesOf(module: Module, prefix: string): Module[] {
    if (prefix === '') return module.file.role === 'test' ? [] : this.pluginsFor(module);
    if (prefix.startsWith('.')) {
      const start = path.posix.join(path.posix.dirname(module.path), prefix).replace(/^\.\/?$/, '');
      return [...this.modules.values()].filter((it) => it !== module && it.path.startsWith(start));
    }
    // `@app/jobs/${name}` goes through an alias, and `lodash/${name}` does not.
    const resolution = this.project.resolve(module.path, `${prefix}_`, 'require');
    const isPackage = resolution.kind === 'builtin' || (resolution.kind === 'package' && !resolution.isStray);
    const folder = prefix.replace(ALIAS_MARKS, '').split('/').at(-2);
    return isPackage || !folder ? [] : this.finder.underAnyFolder(folder).filter((it) => it !== module);
  }

  /**
   * The files that nobody imports, and those whose path or folder the source spells out. The package's own main file
   * is no plugin: whoever loads it gets what any other package would, and that is accounted for as public.
   */
  private pluginsFor(module: Module): Module[] {
    return obtain(this.plugins, module, () => {
      const importers = this.importers();
      const above = reachable([module], (it) => importers.get(it) ?? []);
      const mainFiles = new Set(this.project.mainFiles);
      const entryPoints = new Set(this.project.entryPoints);
      // Such as the `index.mjs` beside a CommonJS main file.
      const onlyWrapsMain = ({ classes, resolutions }: Module): boolean =>
        classes.length === 0 &&
        resolutions.length > 0 &&
        resolutions.every((it) => it.kind === 'file' && mainFiles.has(it.path));
      const isHost = (it: Module): boolean =>
        it.settings.packageDirectory === module.settings.packageDirectory &&
        (mainFiles.has(it.path) || onlyWrapsMain(it) || (above.has(it) && entryPoints.has(it.path)));
      const named = this.namedPaths.namedInSource();
      const isPlugin = (it: Module): boolean => (!importers.has(it) || named.has(it)) && !isHost(it);
      return [...this.modules.values()].filter((it) => it !== module && it.file.role !== 'test' && isPlugin(it));
    });
  }

  /** Tests do not count. */
  private readonly importers = once(() => {
    const importers = new Map<Module, Module[]>();
    for (const module of this.modules.values()) {
      const targets = module.file.role === 'test' ? [] : module.resolutions.map((_, i) => this.targetOf(module, i));
      for (const target of targets) if (target) append(importers, target, module);
    }
    return importers;
  });

  exportsOf(module: Module): ExportTable {
    return obtain(this.tables, module, () => {
      const table: ExportTable = { named: new Map(), commonJs: [], possible: [] };
      const starred = (from: Module): Module[] =>
        from.facts.reexports.flatMap((source) => this.targetOf(from, source) ?? []);
      for (const from of reachable([module], starred)) {
        if (from !== module && from.facts.format !== 'esm') table.commonJs.push(from);
        for (const source of from.facts.reexports) {
          const resolution = from.resolutions[source];
          table.possible.push(
            ...this.meaningsOf(from, source),
            ...(resolution ? this.modulesOf(resolution).slice(1) : []),
          );
        }
        const shadowed =
          from === module
            ? undefined
            : new Set(from.facts.exports.map(([name]) => name).filter((name) => table.named.has(name)));
        for (const [name, id] of from.facts.exports) {
          if (from === module || (name !== 'default' && !shadowed?.has(name)))
            append(table.named, name, { module: from, id });
        }
      }
      return table;
    });
  }
}
