import path from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import type { ts } from 'ts-morph';
import type { Project } from '../../project/types';
import type { Change } from '../../source/change';
import { Compilation, compilerName } from '../../types/compilation';
import { judgingCompiler } from '../../types/compiler';
import { ParsedFiles, type Overlay } from '../../types/parsed-files';
import { problemsIn, withoutMissingPackages, type Problem } from './problems';
import { toProjectPath } from '../../project/paths';

export interface Watchers {
  signal?: AbortSignal;
  onProgress?: (filesDone: number, filesInAll: number) => void;
}

/** Which of the files that are out of date to check, and in what order. */
export interface CheckScope {
  first: ReadonlySet<string>;
  /** Asked once the first are done, since the others may not be worth the time. */
  goesOn(): boolean;
}

/** One tsconfig.json. A file's errors are taken from its own unit only, even if other programs import it. */
interface Unit {
  tsconfig: string;
  compilation: Compilation;
  /** The files in its last program; undefined until there has been one. */
  members?: Set<string>;
  /** The compiler's names of the files whose text has changed since that program. */
  differing: Set<string>;
  /** Its files that such a change can affect, and that have not been checked since. */
  outOfDate: Set<string>;
}

/**
 * The compiler's errors in a project as one change after another is applied to it in memory, and in the original.
 *
 * Files are parsed once, and checked again only when they or something they import has changed. A program lives for
 * one call, because its checker is most of the memory that a compiler needs.
 */
export class TypeChecker {
  /** For the last change. A file that is absent is as it was in the original, or has not been checked yet. */
  readonly current = new Map<string, Problem[]>();
  private readonly original = new Map<string, Problem[]>();
  private readonly units: Unit[] = [];
  /** The text that was read of each file a change has edited: during a test run the disk holds something else. */
  private readonly originalTexts = new Map<string, string>();
  private overlay: Overlay = new Map();
  private created: string[] = [];

  constructor(private readonly project: Project) {
    const parsed = new ParsedFiles();
    const settings = project.files.map((file) => project.settingsOf(file.path));
    for (const tsconfig of new Set(settings.flatMap((each) => (each.typeChecked && each.tsconfig) || []))) {
      const name = this.nameOf(tsconfig);
      const { typescriptVersion: version } = project.settingsOf(tsconfig);
      const compilation = Compilation.open(judgingCompiler(path.dirname(name), version), name, version, parsed);
      if (compilation) this.units.push({ tsconfig, compilation, differing: new Set(), outOfDate: new Set() });
    }
  }

  get isUpToDate(): boolean {
    return this.units.every(({ differing, outOfDate }) => differing.size + outOfDate.size === 0);
  }

  /** Puts `change` in the place of the one before. */
  moveTo({ files }: Change): void {
    for (const file of files) if (file.before) this.originalTexts.set(this.nameOf(file.path), file.before.text);
    const changed = new Map(files.map((file) => [this.nameOf(file.path), file.after]));
    const overlay = new Map([...this.originalTexts, ...changed]);
    for (const name of new Set([...this.overlay.keys(), ...overlay.keys()])) {
      if (overlay.get(name) === (this.overlay.get(name) ?? this.originalTexts.get(name))) continue;
      const file = this.pathOf(name);
      this.current.delete(file);
      for (const unit of this.units) {
        if (!unit.members || unit.members.has(name) || this.isOwnFile(unit, file)) unit.differing.add(name);
      }
    }
    this.overlay = overlay;
    this.created = files.filter((file) => !file.before).map((file) => file.path);
  }

  /** Brings `current` up to date, as far as the scope goes. */
  async check(scope: CheckScope, watchers: Watchers): Promise<void> {
    for (const unit of this.units) {
      const hasWork = [...unit.outOfDate].some((file) => scope.first.has(file)) || unit.differing.size > 0;
      if (hasWork || (unit.outOfDate.size > 0 && scope.goesOn())) await this.checkUnit(unit, scope, watchers);
    }
  }

  /** The errors that these files had before any change. */
  async originalProblems(files: readonly string[], watchers: Watchers): Promise<Problem[][]> {
    const unknown = files.filter((file) => !this.original.has(file) && this.project.exists(file));
    for (const unit of this.units) {
      const own = unknown.filter((file) => this.isOwnFile(unit, file));
      if (own.length === 0) continue;
      const program = unit.compilation.program(this.originalTexts, [], []);
      const record = (file: string): void => void this.original.set(file, this.problems(unit, program, file));
      await inTurn(own, record, watchers);
    }
    return files.map((file) => this.original.get(file) ?? []);
  }

  private async checkUnit(unit: Unit, scope: CheckScope, watchers: Watchers): Promise<void> {
    const namesOf = (files: string[]): string[] => files.map((file) => this.nameOf(file));
    const roots = this.created.filter((file) => this.isOwnFile(unit, file));
    const program = unit.compilation.program(this.overlay, namesOf(this.created), namesOf(roots));
    unit.members = new Set(program.getSourceFiles().map((source) => source.fileName));
    for (const source of unit.compilation.affectedBy(program, [...unit.differing])) {
      const file = this.pathOf(source.fileName);
      if (!this.isOwnFile(unit, file)) continue;
      unit.outOfDate.add(file);
      this.current.delete(file);
    }
    unit.differing.clear();

    const first = [...unit.outOfDate].filter((file) => scope.first.has(file));
    const others = [...unit.outOfDate].filter((file) => !scope.first.has(file));
    const record = (file: string, position: number): void | 'stop' => {
      if (position === first.length && !scope.goesOn()) return 'stop';
      this.current.set(file, this.problems(unit, program, file));
      unit.outOfDate.delete(file);
    };
    await inTurn([...first, ...others], record, watchers);
  }

  private isOwnFile({ tsconfig }: Unit, file: string): boolean {
    const isInProject = !/^\.\.\/|(^|\/)node_modules\//.test(file) && !path.isAbsolute(file);
    return isInProject && this.project.settingsOf(file).tsconfig === tsconfig;
  }

  private problems({ compilation }: Unit, program: ts.Program, file: string): Problem[] {
    const source = program.getSourceFile(this.nameOf(file));
    const isPackage = (specifier: string): boolean =>
      ['package', 'builtin'].includes(this.project.resolve(file, specifier, 'import').kind);
    return source ? withoutMissingPackages(problemsIn(compilation.compiler.api, program, source, file), isPackage) : [];
  }

  private nameOf(file: string): string {
    return compilerName(this.project.root, file);
  }

  private pathOf(name: string): string {
    return toProjectPath(this.project.root, name);
  }
}

/** Pauses between files, or a handler of Ctrl-C could not run until all were done. */
async function inTurn(
  files: readonly string[],
  check: (file: string, position: number) => void | 'stop',
  { signal, onProgress }: Watchers,
): Promise<void> {
  try {
    for (const [position, file] of files.entries()) {
      onProgress?.(position, files.length);
      await pause();
      signal?.throwIfAborted();
      if (check(file, position) === 'stop') return;
    }
  } finally {
    onProgress?.(files.length, files.length);
  }
}
