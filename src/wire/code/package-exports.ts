import fs from 'node:fs';
import path from 'node:path';
import type { Module, Referent } from '../../graph/types';
import { installedPackage } from '../../project/installed-package';
import type { ImportReference } from '../../source/import-statements';
import { syntaxOf, type Destination } from '../../source/dialect';
import type { Knowledge } from '../knowledge';
import type { ModuleBinding, SourceModule } from '../../source/source-module';

const isSame = (a: Referent, b: Referent): boolean =>
  a.kind === 'type' && b.kind === 'type' ? a.module === b.module && a.name === b.name : a === b;

/** Names things of other workspace packages in the ways that the destination's own package already reaches them. */
export class PackageExports {
  private doors: Map<string, Module> | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly destination: Destination,
  ) {}

  /** The import that gives what `binding` is in `module`, if there is one. */
  referenceTo(module: SourceModule, binding: ModuleBinding): ImportReference | undefined {
    const { graph, project } = this.knowledge;
    const { name } = binding;
    if (binding.kind === 'import' && this.isShared(module, binding.specifier)) {
      const isAlike = syntaxOf(project, module) === this.destination.syntax;
      return isAlike ? { specifier: binding.specifier, exported: binding.exported, local: name } : undefined;
    }
    const linked = graph.modules.get(module.path)!;
    const id = linked.facts.topLevelNames.find(([own]) => own === name)?.[1];
    const [referent, other] = id === undefined ? [] : graph.resolver.resolve(linked, id);
    if (!referent || other || !/^(class|type|object|function)$/.test(referent.kind)) return undefined;
    for (const [specifier, door] of this.openDoors()) {
      const found = graph.resolver.imported(door, name);
      if (found.length === 1 && isSame(found[0]!, referent))
        return { specifier, file: door.path, exported: name, local: name };
    }
    return undefined;
  }

  /** A built-in module, or a package that both depend on and that is installed once. */
  private isShared(module: SourceModule, specifier: string): boolean {
    const { project } = this.knowledge;
    const resolution = project.resolve(module.path, specifier, 'import');
    if (resolution.kind !== 'package') return resolution.kind === 'builtin';
    const [theirs, ours] = [module.path, this.destination.path].map((file) => {
      const directory = installedPackage(path.join(project.root, path.dirname(file)), resolution.name)?.directory;
      return directory && fs.realpathSync(directory);
    });
    return ours !== undefined && ours === theirs && project.dependsOn(this.destination.path, resolution.name);
  }

  /** By specifier, the files of other packages that the destination's package imports and that suit its syntax. */
  private openDoors(): Map<string, Module> {
    if (this.doors) return this.doors;
    const { graph, project } = this.knowledge;
    const { path: file, syntax } = this.destination;
    const { packageDirectory } = project.settingsOf(file);
    this.doors = new Map();
    for (const {
      facts,
      settings,
      file: { role },
    } of graph.modules.values()) {
      if (settings.packageDirectory !== packageDirectory || role !== 'source') continue;
      for (const { specifier, computed, typeOnly } of facts.imports) {
        if (computed || typeOnly || specifier.startsWith('.')) continue;
        const resolution = project.resolve(file, specifier, syntax === 'esm' ? 'import' : 'require');
        const door = resolution.kind === 'file' ? graph.modules.get(resolution.path) : undefined;
        const isForeign = door && door.settings.packageDirectory !== packageDirectory;
        if (isForeign && (door.facts.format === 'esm') === (syntax === 'esm')) this.doors.set(specifier, door);
      }
    }
    return this.doors;
  }
}
