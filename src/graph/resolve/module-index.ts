import path from 'node:path';
import { append, obtain, reachable } from '../collections';
import type { Located, Module } from '../types';

interface ExportTable {
  named: Map<string, Located[]>;
  /** Behind `export *`, but with no names to list. */
  commonJs: Module[];
}

/** Finds modules and their ES exports, through any chain of `export *`. */
export class ModuleIndex {
  private readonly tables = new Map<Module, ExportTable>();
  private readonly plugins = new Map<Module, Module[]>();
  private importers: Map<Module, Module[]> | undefined;

  /** `frontDoors` are the paths at which a program starts or a package is imported. */
  constructor(
    readonly modules: ReadonlyMap<string, Module>,
    private readonly frontDoors: ReadonlySet<string>,
  ) {}

  targetOf(module: Module, source: number): Module | undefined {
    const resolution = module.resolutions[source];
    return resolution?.kind === 'file' ? this.modules.get(resolution.path) : undefined;
  }

  /** What a computed specifier may load: the files under its constant part, else those nobody else imports. */
  candidatesOf(module: Module, prefix: string): Module[] {
    const all = [...this.modules.values()];
    if (prefix.startsWith('.')) {
      const start = path.posix.join(path.posix.dirname(module.path), prefix).replace(/^\.\/?$/, '');
      return all.filter((it) => it !== module && it.path.startsWith(start));
    }
    if (prefix !== '' || module.file.role === 'test') return [];
    return obtain(this.plugins, module, () => {
      const importers = (this.importers ??= this.findImporters());
      const above = reachable([module], (it) => importers.get(it) ?? []);
      // The front door that leads to a loader is its host, not its plugin.
      const isHost = (it: Module): boolean =>
        above.has(it) &&
        this.frontDoors.has(it.path) &&
        it.settings.packageDirectory === module.settings.packageDirectory;
      return all.filter((it) => it !== module && it.file.role !== 'test' && !importers.has(it) && !isHost(it));
    });
  }

  /** Tests do not count. */
  private findImporters(): Map<Module, Module[]> {
    const importers = new Map<Module, Module[]>();
    for (const module of this.modules.values()) {
      const targets = module.file.role === 'test' ? [] : module.resolutions.map((_, i) => this.targetOf(module, i));
      for (const target of targets) if (target) append(importers, target, module);
    }
    return importers;
  }

  exportsOf(module: Module): ExportTable {
    return obtain(this.tables, module, () => {
      const table: ExportTable = { named: new Map(), commonJs: [] };
      const starred = (from: Module): Module[] =>
        from.facts.reexports.flatMap((source) => this.targetOf(from, source) ?? []);
      for (const from of reachable([module], starred)) {
        if (from !== module && from.facts.format !== 'esm') table.commonJs.push(from);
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
