import path from 'node:path';
import type { ts } from 'ts-morph';
import type { Project } from '../../project/types';
import type { Change } from '../../source/change';
import { Compilation, compilerName } from '../../types/compilation';
import { judgingCompiler } from '../../types/compiler';
import { ParsedFiles, type Overlay } from '../../types/parsed-files';
import { byLine, byMessage, byMessageAndLine, problemsIn, unmatched, withoutMissingPackages } from './problems';
import type { Problem } from './problems';

interface Unit {
  tsconfig: string;
  compilation: Compilation;
  /** The files in its last program; undefined until there has been one. */
  members?: Set<string>;
}

/**
 * Finds the compiler errors that a change adds. It checks the changed project first, and the original only in files
 * that turn out to have errors. Each further change costs only what differs from the one before.
 */
export class TypeChecker {
  private readonly units: Unit[] = [];
  private readonly original = new Map<string, Problem[]>();
  /** For the last overlay. A file that is absent is as it was in the original. */
  private readonly current = new Map<string, Problem[]>();
  private readonly owners = new Map<string, Unit>();
  private readonly created = new Set<string>();
  private overlay: Overlay = new Map();
  /** The text that was read of each file a change has edited: during a test run the disk holds something else. */
  private readonly originalTexts = new Map<string, string>();

  constructor(private readonly project: Project) {
    const parsed = new ParsedFiles();
    const settings = project.files.map((file) => project.settingsOf(file.path));
    for (const tsconfig of new Set(settings.flatMap((each) => (each.typeChecked && each.tsconfig) || []))) {
      const { typescriptVersion } = project.settingsOf(tsconfig);
      const compiler = judgingCompiler(path.dirname(this.nameOf(tsconfig)), typescriptVersion);
      const compilation = Compilation.open(compiler, this.nameOf(tsconfig), typescriptVersion, parsed);
      if (compilation) this.units.push({ tsconfig, compilation });
    }
  }

  addedBy(change: Change): Problem[] {
    this.checkAgain(change);
    const suspect = [...this.current].filter(([, problems]) => problems.length > 0).map(([file]) => file);
    const { added } = this.compare(suspect);
    if (added.length === 0) return [];
    // An old error travels with its code, for instance from an entry point into the container.
    const edited = new Set(change.files.map((file) => file.path));
    const { gone } = this.compare([...edited].filter((file) => this.current.has(file)));
    const mayHaveMoved = added.filter((problem) => edited.has(problem.file));
    const stillNew = new Set(unmatched(mayHaveMoved, gone, [byMessageAndLine, byMessage]).added);
    return added.filter((problem) => !edited.has(problem.file) || stillNew.has(problem));
  }

  private checkAgain(change: Change): void {
    for (const file of change.files) if (file.before) this.originalTexts.set(this.nameOf(file.path), file.before.text);
    const changed = new Map(change.files.map((file) => [this.nameOf(file.path), file.after]));
    const overlay = new Map([...this.originalTexts, ...changed]);
    const textBefore = (name: string): string | undefined => this.overlay.get(name) ?? this.originalTexts.get(name);
    const names = new Set([...this.overlay.keys(), ...overlay.keys()]);
    const differing = [...names].filter((name) => overlay.get(name) !== textBefore(name));
    for (const name of differing) this.current.delete(this.pathOf(name));
    this.overlay = overlay;

    const created = change.files.filter((file) => !file.before);
    for (const file of created) this.created.add(file.path);
    const after = this.project.withTexts(new Map(created.map((file) => [file.path, file.after])));
    const createdNames = created.map((file) => this.nameOf(file.path));
    for (const unit of this.units) {
      const roots = createdNames.filter((name) => after.settingsOf(this.pathOf(name)).tsconfig === unit.tsconfig);
      if (unit.members && !differing.some((name) => unit.members!.has(name) || roots.includes(name))) continue;
      const program = unit.compilation.program(overlay, createdNames, roots);
      unit.members = new Set(program.getSourceFiles().map((source) => source.fileName));
      for (const source of unit.compilation.affectedBy(program, differing)) {
        const file = this.pathOf(source.fileName);
        // A file is judged by its own tsconfig only, even if other programs import it.
        if (!isInProject(file) || after.settingsOf(file).tsconfig !== unit.tsconfig) continue;
        this.owners.set(file, unit);
        this.current.set(file, this.problems(unit, program, source));
      }
    }
  }

  private compare(files: string[]): { added: Problem[]; gone: Problem[] } {
    this.checkOriginal(files.filter((file) => !this.original.has(file)));
    const ways = [byMessageAndLine, byMessage, byLine];
    const results = files.sort().map((file) => unmatched(this.current.get(file)!, this.original.get(file)!, ways));
    return { added: results.flatMap(({ added }) => added), gone: results.flatMap(({ gone }) => gone) };
  }

  private checkOriginal(files: string[]): void {
    for (const unit of new Set(files.map((file) => this.owners.get(file)!))) {
      const program = unit.compilation.program(this.originalTexts, [], []);
      for (const file of files.filter((each) => this.owners.get(each) === unit)) {
        const source = this.created.has(file) ? undefined : program.getSourceFile(this.nameOf(file));
        this.original.set(file, source ? this.problems(unit, program, source) : []);
      }
    }
  }

  private problems(unit: Unit, program: ts.Program, source: ts.SourceFile): Problem[] {
    const file = this.pathOf(source.fileName);
    const isPackage = (specifier: string): boolean =>
      ['package', 'builtin'].includes(this.project.resolve(file, specifier, 'import').kind);
    return withoutMissingPackages(problemsIn(unit.compilation.compiler.api, program, source, file), isPackage);
  }

  private nameOf(file: string): string {
    return compilerName(this.project.root, file);
  }

  private pathOf(name: string): string {
    return path.relative(this.project.root, name).replaceAll(path.sep, '/');
  }
}

function isInProject(file: string): boolean {
  return !/^\.\.\/|(^|\/)node_modules\//.test(file) && !path.isAbsolute(file);
}
