import { isWithin } from '../../project/paths';
import type { Project } from '../../project/types';
import { append, reachable } from '../../project/helpers/collections';
import type { ValueResolver } from '../resolve/resolver';
import type { Module } from '../types';
import { TestFile } from './calls';
import { readRunnerConfigs } from './runner-config';
import type { Double } from './types';

/** Which doubles there are, and which files are loaded while each is in effect. */
export class TestRuns {
  readonly all: Double[];
  /** Those of configs and set-up files, which hold for every test of their package. */
  private readonly forEveryTest: Set<Double>;
  private readonly byFile = new Map<string, Double[]>();
  /** For each file of test code, the test code that imports it. */
  private readonly importers = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    private readonly resolver: ValueResolver,
  ) {
    const { modules } = resolver.index;
    const config = readRunnerConfigs(project, modules);
    const withoutTests: string[] = [];
    const shared: Double[] = [];
    for (const module of modules.values()) {
      const file = new TestFile(project, resolver, module);
      if (module.file.role !== 'test' && !file.usesTools && !config.setUpFiles.has(module.path)) continue;
      const doubles = file.doubles();
      this.byFile.set(module.path, doubles);
      if (file.spiesForAllFiles()) shared.push(...doubles.filter(({ kind }) => kind === 'member'));
      if (!file.declaresTests) withoutTests.push(module.path);
    }
    for (const path of this.byFile.keys())
      for (const helper of this.helpersOf(path)) append(this.importers, helper, path);
    // A flag or a preset may name a set-up file too. It is known by having neither tests nor importers.
    const setUp = [...config.setUpFiles, ...withoutTests.filter((path) => !this.importers.has(path))];
    this.forEveryTest = new Set([...config.doubles, ...shared, ...this.writtenIn(setUp)]);
    this.all = [...config.doubles, ...[...this.byFile.values()].flat()];
  }

  /** What is in effect while a file of test code runs, whichever test it runs in. */
  inEffectIn(path: string): Double[] {
    const tests = reachable([path], (it) => this.importers.get(it) ?? []);
    const general = [...this.forEveryTest].filter((it) => isWithin(this.packageOf(it), path));
    return [...this.writtenIn(tests), ...general];
  }

  /** For each file that is loaded while any of these doubles is in effect, one of them. */
  loadedUnder(doubles: readonly Double[]): Map<string, Double> {
    const found = new Map<string, Double>();
    const scopes = new Set<string>();
    for (const double of doubles) {
      const isGeneral = this.forEveryTest.has(double);
      const scope = isGeneral ? `${this.packageOf(double)}/` : double.file;
      if (scopes.has(scope)) continue;
      scopes.add(scope);
      const tests = isGeneral
        ? [...this.byFile.keys()].filter((path) => isWithin(this.packageOf(double), path))
        : reachable([double.file], (it) => this.importers.get(it) ?? []);
      const loaded = reachable(tests, (path) => (found.has(path) ? [] : this.loadsOf(path)));
      for (const path of loaded) if (!found.has(path)) found.set(path, double);
    }
    return found;
  }

  /** The files that a file may load at run time, by import or by name. */
  loadsOf(path: string): string[] {
    const { index } = this.resolver;
    const module = index.modules.get(path);
    if (!module) return [];
    const imported = module.facts.imports.flatMap(({ typeOnly, computed, specifier }, source): Module[] | Module => {
      if (computed) return index.candidatesOf(module, specifier);
      return typeOnly ? [] : (index.targetOf(module, source) ?? []);
    });
    const loads = (this.byFile.get(path) ?? []).filter(({ kind }) => kind === 'load' || kind === 'load-actual');
    return [...imported.map((it) => it.path), ...loads.flatMap((it) => this.filesOf(it))];
  }

  /** The project files among a double's targets. */
  filesOf(double: Double): readonly string[] {
    const { modules } = this.resolver.index;
    if (double.targets !== 'any') return double.targets.filter((it) => modules.has(it));
    const folder = this.packageOf(double);
    return [...modules.values()].flatMap(({ path, file }) =>
      file.role === 'source' && isWithin(folder, path) ? path : [],
    );
  }

  private packageOf({ file }: Double): string {
    return this.project.settingsOf(file).packageDirectory;
  }

  private helpersOf(path: string): string[] {
    return this.loadsOf(path).filter((it) => this.byFile.has(it));
  }

  private writtenIn(files: Iterable<string>): Double[] {
    return [...reachable(files, (it) => this.helpersOf(it))].flatMap((it) => this.byFile.get(it) ?? []);
  }
}
