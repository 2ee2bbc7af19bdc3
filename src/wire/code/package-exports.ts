import type { Module, Referent } from '../../graph/types';
import type { ImportReference } from '../../source/imports/import-statements';
import { syntaxOf, type Destination } from '../../source/dialect';
import type { ModuleBinding, SourceModule } from '../../source/source-module';
import { moduleAt, referentsNamed } from '../../graph/modules';
import type { Graph } from '../../graph/graph';
import { once } from '../../project/helpers/memoise';
import { sole } from '../../project/helpers/collections';

const isSame = (a: Referent, b: Referent): boolean =>
  a.kind === 'type' && b.kind === 'type' ? a.module === b.module && a.name === b.name : a === b;

/** Names things of other workspace packages in the ways that the destination's own package already reaches them. */
export class PackageExports {
  constructor(
    private readonly graph: Graph,
    private readonly destination: Destination,
  ) {}

  /** The import that gives what `binding` is in `module`, if there is one. */
  referenceTo(module: SourceModule, binding: ModuleBinding): ImportReference | undefined {
    const { graph } = this;
    const { project } = graph;
    const { name } = binding;
    if (binding.kind === 'import' && this.isShared(module, binding.specifier)) {
      const isAlike = syntaxOf(project, module) === this.destination.syntax;
      return isAlike ? { specifier: binding.specifier, exported: binding.exported, local: name } : undefined;
    }
    const referent = sole(referentsNamed(graph.resolver, moduleAt(graph, module.path), name));
    if (!referent || !/^(class|type|object|function)$/.test(referent.kind)) return undefined;
    for (const [specifier, target] of this.importedFiles()) {
      const found = sole(graph.resolver.imported(target, name));
      if (found && isSame(found, referent)) return { specifier, file: target.path, exported: name, local: name };
    }
    return undefined;
  }

  /** A built-in module, or a package that both depend on and that is installed once. */
  private isShared(module: SourceModule, specifier: string): boolean {
    const { project } = this.graph;
    const resolution = project.resolve(module.path, specifier, 'import');
    if (resolution.kind !== 'package') return resolution.kind === 'builtin';
    const [theirs, ours] = [module.path, this.destination.path].map((file) =>
      project.installedPackage(file, resolution.name)?.realDirectory(),
    );
    return ours !== undefined && ours === theirs && project.dependsOn(this.destination.path, resolution.name);
  }

  /** By specifier, the files of other packages that the destination's package imports and that suit its syntax. */
  private readonly importedFiles = once(() => {
    const { graph } = this;
    const { project } = graph;
    const { path: file, syntax } = this.destination;
    const { packageDirectory } = project.settingsOf(file);
    const files = new Map<string, Module>();
    for (const { facts, settings, file: source } of graph.modules.values()) {
      if (settings.packageDirectory !== packageDirectory || source.role !== 'source') continue;
      for (const { specifier, computed, typeOnly } of facts.imports) {
        if (computed || typeOnly || specifier.startsWith('.')) continue;
        const resolution = project.resolve(file, specifier, syntax === 'esm' ? 'import' : 'require');
        const target = resolution.kind === 'file' ? graph.modules.get(resolution.path) : undefined;
        const isForeign = target && target.settings.packageDirectory !== packageDirectory;
        if (isForeign && (target.facts.format === 'esm') === (syntax === 'esm')) files.set(specifier, target);
      }
    }
    return files;
  });
}
