import path from 'node:path';
import type { Project } from '../../project/types';
import type { Change, FileChange } from '../../source/change';
import { byLine, byMessage, byMessageAndLine, unmatched, type Problem } from './problems';
import { TypeChecker, type Watchers } from './type-checker';

/** How many files that mention a name are checked, to learn whether it was missing before the change too. */
const MOST_SAMPLED = 10;

/** Tells the compiler errors that a change adds from those that the project already has. */
export class AddedProblems {
  private readonly checker: TypeChecker;
  /** Where some change has added an error, so that the next is likely to as well. */
  private readonly failedBefore = new Set<string>();

  constructor(private readonly project: Project) {
    this.checker = new TypeChecker(project);
  }

  /** Empty only if the change adds no error anywhere. Otherwise some of them, as the search stops early. */
  async anywhere(change: Change, watchers: Watchers): Promise<Problem[]> {
    const { checker } = this;
    checker.moveTo(change);
    const first = new Set([...change.files.map((file) => file.path), ...this.failedBefore]);
    // After an error in new text the change is planned again, and all that imports it would be checked twice.
    const looksClean = (): boolean => !change.files.some((file) => this.hasProblemInNewText(file));
    for (const goesOn of [looksClean, () => true]) {
      await checker.check({ first, goesOn }, watchers);
      const added = await this.addedIn([...checker.current.keys()], watchers);
      const problems = await this.withoutMoved(await this.withoutRepeated(added, change, watchers), change, watchers);
      for (const { file } of problems) this.failedBefore.add(file);
      if (problems.length > 0 || checker.isUpToDate) return problems;
    }
    return [];
  }

  /** Checks only these files. An old error that has moved into one of them counts as added. */
  async within(files: ReadonlySet<string>, change: Change, watchers: Watchers): Promise<Problem[]> {
    this.checker.moveTo(change);
    await this.checker.check({ first: files, goesOn: () => false }, watchers);
    return this.withoutRepeated(await this.addedIn([...files], watchers), change, watchers);
  }

  private hasProblemInNewText({ path, before }: FileChange): boolean {
    return this.checker.current.get(path)?.some(({ lineText }) => !before?.text.includes(lineText)) ?? false;
  }

  private async addedIn(files: string[], watchers: Watchers): Promise<Problem[]> {
    const failing = files.filter((file) => this.checker.current.get(file)?.length);
    return (await this.compare(failing, watchers)).added;
  }

  /** An old error travels with its code, for instance from an entry point into the container. */
  private async withoutMoved(added: Problem[], change: Change, watchers: Watchers): Promise<Problem[]> {
    const edited = new Set(change.files.map((file) => file.path));
    const mayHaveMoved = added.filter((problem) => edited.has(problem.file));
    // Checking the original of every edited file would cost as much again as checking the change.
    const movedTexts = [...new Set(mayHaveMoved.map(({ faultyText }) => faultyText))];
    const origins = change.files.filter(
      ({ path, before }) => this.checker.current.has(path) && movedTexts.some((text) => before?.text.includes(text)),
    );
    const { gone } = await this.compare(
      origins.map((file) => file.path),
      watchers,
    );
    const stillNew = new Set(unmatched(mayHaveMoved, gone, [byMessageAndLine, byMessage]).added);
    return added.filter((problem) => !edited.has(problem.file) || stillNew.has(problem));
  }

  /** A type that the project lacks, such as a global or a generated one, is also lacking where a rewrite repeats it. */
  private async withoutRepeated(added: Problem[], change: Change, watchers: Watchers): Promise<Problem[]> {
    const names = new Set(added.flatMap(({ missingName }) => missingName ?? []));
    if (names.size === 0) return added;
    const { project } = this;
    const edited = change.files.flatMap((file) => (file.before ? file.path : []));
    const candidates = [...new Set([...edited, ...project.files.map((file) => file.path)])];
    const sampled = [...names].flatMap((name) => {
      const word = new RegExp(`(?<![\\w$])${path.posix.basename(name).replace(/\W/g, '.')}(?![\\w$])`);
      const namesIt = (file: string): boolean =>
        project.settingsOf(file).typeChecked && word.test(project.read(file).text);
      return candidates.filter(namesIt).slice(0, MOST_SAMPLED);
    });
    const old = await this.checker.originalProblems([...new Set(sampled)], watchers);
    const missingBefore = new Set(old.flat().map(({ missingName }) => missingName));
    return added.filter(({ missingName }) => missingName === undefined || !missingBefore.has(missingName));
  }

  private async compare(files: string[], watchers: Watchers): Promise<{ added: Problem[]; gone: Problem[] }> {
    const sorted = files.toSorted();
    const originals = await this.checker.originalProblems(sorted, watchers);
    const results = sorted.map((file, index) =>
      unmatched(this.checker.current.get(file) ?? [], originals[index] ?? [], [byMessageAndLine, byMessage, byLine]),
    );
    return { added: results.flatMap(({ added }) => added), gone: results.flatMap(({ gone }) => gone) };
  }
}
