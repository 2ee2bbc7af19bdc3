import type { Project } from '../../project/types';
import type { Change } from '../../source/change';
import type { AddedProblems } from './added-problems';
import type { Problem } from './problems';
import { SyntaxChecker } from './syntax-check';
import type { Watchers } from './type-checker';

/** Errors that a change adds, in `files` if they are given. If it adds any, at least one is found. */
export type TypeCheck = (change: Change, files?: ReadonlySet<string>) => Promise<Problem[]>;

export const SKIP_TYPE_CHECK: TypeCheck = () => Promise.resolve([]);

/** Checks every version of a change in one run. Loads the compiler only once a change touches a file that it checks. */
export class Verifier {
  private readonly syntax = new SyntaxChecker();
  private types: AddedProblems | undefined;

  constructor(
    private readonly project: Project,
    private readonly onStart: () => void,
  ) {}

  watchedBy(watchers: Watchers): TypeCheck {
    return async (change, files) => {
      const unchecked = change.files.filter((file) => !this.project.settingsOf(file.path).typeChecked);
      const unparsable = this.syntax.addedBy(unchecked.filter((file) => files?.has(file.path) ?? true));
      if (unparsable.length > 0 && !files) return unparsable;
      if (!this.types && unchecked.length < change.files.length) {
        this.onStart();
        const loaded = require('./added-problems') as typeof import('./added-problems');
        this.types = new loaded.AddedProblems(this.project);
      }
      const mistyped = files ? this.types?.within(files, change, watchers) : this.types?.anywhere(change, watchers);
      return [...unparsable, ...((await mistyped) ?? [])];
    };
  }
}

export function describeProblem({ file, line, code, message }: Problem): string {
  return `${file}:${line}: ${code === 0 ? 'does not parse' : `TS${code}`}: ${message}`;
}
