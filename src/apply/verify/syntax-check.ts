import { parseSource } from '../../project/parse';
import { isSourceName } from '../../project/discovery/file-kinds';
import type { FileChange } from '../../source/change';
import type { Problem } from './problems';

/** Finds the files that a change leaves unparsable: the only check there is for code that no compiler checks. */
export class SyntaxChecker {
  /** The last text of each file that parsed. Most files are the same from one trial to the next. */
  private readonly passed = new Map<string, string>();

  addedBy(files: readonly FileChange[]): Problem[] {
    return files.flatMap((file) => this.check(file) ?? []);
  }

  private check({ path, before, after }: FileChange): Problem | undefined {
    if (!isSourceName(path) || this.passed.get(path) === after) return undefined;
    const problem = problemIn(path, after);
    if (!problem) this.passed.set(path, after);
    return problem && before && problemIn(path, before.text) ? undefined : problem;
  }
}

function problemIn(file: string, text: string): Problem | undefined {
  try {
    parseSource(file, text);
    return undefined;
  } catch (error) {
    // A file that is too deep for this thread's stack is not at fault.
    if (!(error instanceof SyntaxError)) return undefined;
    const line = (error as { loc?: { line: number } }).loc?.line ?? 1;
    const message = error.message.replace(/ \(\d+:\d+\)$/, '');
    return { file, line, code: 0, message, lineText: '', faultyText: '', within: [] };
  }
}
