// Takes a default to the file that fills the container, without any module loading at a time that could be noticed.
import { spanOf, startOf } from '../../project/syntax';
import { obtain } from '../../project/helpers/collections';
import type { Module } from '../../graph/types';
import { syntaxOf } from '../../source/dialect';
import type { ImportReference } from '../../source/imports/import-statements';
import { addExports, exportedName, exportsObject, replacesExports } from '../../source/module-exports';
import { upperFirst } from '../../source/names';
import { textOf, type ModuleBinding, type SourceModule } from '../../source/source-module';
import { fileImportedBy, rebase, specifierOfFile } from '../../source/imports/specifiers';
import { globalName, imported, importsInCode, lambda, mapParts, type Code } from '../../wire/code/code';
import { compilesOnlyInPlace } from '../../wire/code/tied-code';
import { importChanges } from '../../wire/load-order/import-uses';
import { statementHolding, type Declared, type Sources } from '../reading/sources';
import { loadStatement } from '../writing/emit';
import { copyDefault, freeNamesOf, standsAlone, type LiftedClass, type LiftedDependency } from './lifted-class';
import { isQuiet, loads, mayImport, modulesLoadedBy } from './loads';
import { constant, declareAbove, defaultOf } from './rewrite-consumer';
import { qualifiedName, type Workbench } from './workbench';
import type { Graph } from '../../graph/graph';

/**
 * - `copy`: the other file imports what the default uses.
 * - `require`: its factory requires that, as an import would load it too early.
 * - `constant`: the default stays in its file, in a function that the other file imports.
 */
export type MoveStrategy = 'copy' | 'require' | 'constant';

const TIED_TO_FILE = /\b(__dirname|__filename|require|module|exports)\b|\bimport\s*[.(]/;

/** The default as the file `to` has to write it. */
export function codeIn(bench: Workbench, item: LiftedDependency, to: Module): Code {
  const { node, source } = item.owner;
  return copyDefault(item, (name) => {
    const isKnown = !source.bindings.has(name) || (to === node.module && bench.sourceOf(to).bindings.has(name));
    return [isKnown ? globalName(name) : imported(referenceTo(bench, source, name, to))];
  });
}

/** A top-level name of any file, as the file `to` has to write it. */
export function nameIn(bench: Workbench, { module, binding }: Declared, to: Module): Code {
  const { sources } = bench;
  const isIt = ({ identifier: node }: ModuleBinding): boolean =>
    sources.declarationOf({ module: to, node })?.binding === binding;
  const present = [...sources.of(to).bindings.values()].find(
    (it) => isIt(it) && !(it.kind === 'import' && it.typeOnly),
  );
  return [present ? globalName(present.name) : imported(referenceTo(bench, sources.of(module), binding.name, to))];
}

/** The import that gives the file `to` a top-level name of `home`. */
export function referenceTo(bench: Workbench, home: SourceModule, name: string, to: Module): ImportReference {
  const { project } = bench.sources.graph;
  const binding = home.bindings.get(name);
  if (binding?.kind !== 'import') {
    const specifier = specifierOfFile(to.path, home.path, bench.fileOf(to).dialect.extensions);
    const typeOnly = binding?.kind === 'type';
    return { specifier, file: home.path, exported: exportedName(home, name) ?? name, local: name, typeOnly };
  }
  const { specifier, exported, typeOnly } = binding;
  const file = fileImportedBy(project, home.path, binding);
  return { specifier: rebase(specifier, home.path, to.path), file, exported, local: name, typeOnly };
}

export class CodeMover {
  private readonly graph: Graph;
  private readonly constants = new Map<LiftedDependency, string>();
  private readonly copied = new Set<LiftedDependency>();

  constructor(private readonly sources: Sources) {
    this.graph = sources.graph;
  }

  /** Undefined if the default has no safe way there. */
  strategyFor(item: LiftedDependency, to: Module): MoveStrategy | undefined {
    const { project } = this.sources.graph;
    const { node, source } = item.owner;
    const home = node.module;
    if (!standsAlone(item)) return undefined;
    if (to === home) return 'copy';
    if (this.isMockedUnder(home, to)) return undefined;
    const syntax = syntaxOf(project, this.sources.of(to));
    if (syntax !== syntaxOf(project, source) || (source.typescript && to.facts.types !== 'typescript'))
      return undefined;
    const needed = this.modulesNeeded(item, to);
    // The compiler drops an import that only types use now, and its module would load later.
    const losesLoad = source.typescript && !item.owner.keepsDefaults && needed?.some((it) => !isQuiet(this.graph, it));
    if (needed && !losesLoad && needed.every((it) => mayImport(this.sources, to, it))) return 'copy';
    const takesExport = syntax === 'esm' ? !replacesExports(source) : !!exportsObject(source);
    const isInCycle = loads(this.graph, home, to);
    if (takesExport && !isInCycle && mayImport(this.sources, to, home.path)) return 'constant';
    return needed && syntax === 'commonjs' ? 'require' : undefined;
  }

  /** A function that gives what the default gave; and the default itself, where it can stand alone. */
  write(bench: Workbench, item: LiftedDependency, to: Module): { factory: Code; value?: Code } {
    const { dialect } = bench.open(item.owner.node, to);
    const strategy = this.strategyFor(item, to);
    if (strategy === 'constant') {
      const reference = [imported(referenceTo(bench, item.owner.source, this.constantFor(bench, item), to))];
      return item.dependency.factory
        ? { factory: lambda(dialect, [], reference), value: reference }
        : { factory: reference };
    }
    const value = codeIn(bench, item, to);
    if (to !== item.owner.node.module) this.copied.add(item);
    if (strategy === 'copy') return { factory: lambda(dialect, [], value), value };
    const references = new Map(importsInCode(value).map((it) => [it.local, it]));
    const requires = [...references.values()].map((it) => loadStatement(dialect, it));
    const result = mapParts(value, (part) => (part.kind === 'import' ? [globalName(part.reference.local)] : undefined));
    return { factory: lambda(dialect, [], result, requires) };
  }

  /** Takes out the imports that only the dropped defaults used. One whose loading could be noticed stays, bare. */
  releaseImports(bench: Workbench, classes: readonly LiftedClass[]): void {
    const byFile = new Map<Module, LiftedDependency[]>();
    for (const { node, dependencies, keepsDefaults } of classes) {
      const gone = dependencies.filter((it) => !keepsDefaults && this.copied.has(it) && !this.constants.has(it));
      obtain(byFile, node.module, () => []).push(...gone);
    }
    for (const [module, gone] of byFile) {
      const file = bench.fileOf(module);
      const types = new Set(file.module.typescript ? gone.flatMap(({ type }) => type?.match(/[\w$]+/g) ?? []) : []);
      const removed = gone.map(({ fallback }) => spanOf(fallback));
      for (const change of importChanges(this.graph, file.module, { removed, types, values: new Set() })) {
        const keepsLoad = !change.isNeeded && !isQuiet(this.graph, this.keyOf(file.module, change.bindings[0].name));
        file.released.push({ ...change, keepsLoad });
      }
    }
  }

  /** A test that mocks `home` and loads `to` never loads what `home` imports, but would once `to` imports that too. */
  private isMockedUnder(home: Module, to: Module): boolean {
    return this.graph.doubles.runs.all.some(({ kind, file, targets }) => {
      const isMock = (kind === 'mock' || kind === 'late-mock') && targets !== 'any' && targets.includes(home.path);
      return isMock && modulesLoadedBy(this.graph, file).has(to.path);
    });
  }

  private constantFor(bench: Workbench, item: LiftedDependency): string {
    return obtain(this.constants, item, () => {
      const { owner, dependency } = item;
      const file = bench.open(owner.node);
      const qualified = qualifiedName(dependency);
      const name = bench.freeName(owner.node.module, dependency.factory ? qualified : `create${upperFirst(qualified)}`);
      const value = dependency.factory ? defaultOf(item) : lambda(file.dialect, [], defaultOf(item));
      declareAbove(bench, owner, [constant(file, name, value)]);
      const declaredAt = startOf(statementHolding(owner.source, owner.declaration) ?? owner.declaration);
      if (file.dialect.syntax !== 'esm') file.add(addExports(file.module, file.dialect, [name], declaredAt));
      return name;
    });
  }

  /** The modules that a copy of the default imports. Undefined if a copy would mean something else. */
  private modulesNeeded(item: LiftedDependency, to: Module): string[] | undefined {
    const { owner, fallback, dependency } = item;
    const { source, node } = owner;
    const double = this.sources.graph.doubles.mayReplace(node.module, dependency.sites[0].facts.callee);
    const isTied = TIED_TO_FILE.test(textOf(source, fallback)) || compilesOnlyInPlace(source, fallback) !== undefined;
    if (isTied || (double && double.kind !== 'mock')) return undefined;
    const needed: string[] = [];
    for (const name of freeNamesOf(item)) {
      const binding = source.bindings.get(name);
      if (!binding && this.sources.of(to).bindings.has(name)) return undefined;
      if (!binding) continue;
      const isAliased =
        binding.kind === 'import' && !binding.specifier.startsWith('.') && !this.keyOf(source, name).startsWith(':');
      if (isAliased && to.settings.tsconfig !== node.module.settings.tsconfig) return undefined;
      if (binding.kind !== 'import' && (binding.kind === 'variable' || !exportedName(source, name))) return undefined;
      if (binding.kind === 'import' ? !binding.typeOnly : binding.kind !== 'type')
        needed.push(this.keyOf(source, name));
    }
    return needed;
  }

  /** The module that a top-level name comes from, as `Loading` names it. */
  private keyOf(source: SourceModule, name: string): string {
    const binding = source.bindings.get(name);
    if (binding?.kind !== 'import') return source.path;
    return fileImportedBy(this.sources.graph.project, source.path, binding) ?? `:${binding.specifier}`;
  }
}
