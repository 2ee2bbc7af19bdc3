import { analyseProject, type Analysis } from './pipeline/analyse';
import type { CodemodName, CodemodOptions } from './pipeline/codemods';
import type { Plan } from './pipeline/plan';
import type { RenderOptions } from './pipeline/render';
import { CONTAINER_NAMES } from './ecosystem/containers/list';
import { openProject } from './project/open-project';
import { UserError } from './project/user-error';
import { FORMATS, type Format } from './report/format-names';

export type { Analysis, CodemodName, Format, Plan, RenderOptions };
export { UserError };

export interface AnalyseOptions {
  /** A folder of the project, and the base of `paths` and `entries`. By default, the working folder. */
  cwd?: string;
  /** Files and folders to edit and report. The whole project is analysed regardless. */
  paths?: readonly string[];
  /** Where the program starts, in place of what package.json and the config say. */
  entries?: readonly string[];
  /** Whether to keep facts between runs. On unless false. */
  cache?: boolean;
  /** Threads besides the calling one. By default, as many as the size of the project and the cores justify. */
  workers?: number;
  onProgress?: (filesDone: number, filesInAll: number) => void;
}

export interface PlanOptions extends CodemodOptions {
  /** For `migrate`: also extracts an interface of each TypeScript dependency that no plain object could stand in for. */
  interfaces?: boolean;
  /** Whether to type-check the result where the project is type-checked. On unless false. */
  verify?: boolean;
  /** Told before each step that may take long, also while the plan is applied. */
  onStatus?: (sentence: string) => void;
  /** Told as a type check goes through the files. There may be several checks. */
  onProgress?: (filesDone: number, filesInAll: number) => void;
  /** Stops the type check. */
  signal?: AbortSignal;
}

export interface ApplyOptions {
  /** A shell command, run in the project root before and after. Classes that make it fail are left out. */
  test?: string;
  /** A shell command that may edit the changed files, which it gets at its end or in place of `{files}`. */
  fix?: string;
  /** Stops the commands and restores every file. */
  signal?: AbortSignal;
}

/** Reads and links a project. Its code is never run. */
export function analyse({ cwd = process.cwd(), paths, entries, ...extraction }: AnalyseOptions = {}): Analysis {
  return { ...analyseProject(openProject({ cwd, paths, entries }), extraction), paths };
}

/** Works out a change in memory. The rewriting code is loaded only now, as a report has no use for it. */
export async function plan(analysis: Analysis, codemod: CodemodName, options: PlanOptions = {}): Promise<Plan> {
  assertOneOf('codemod', codemod, ['lift', 'wire', 'migrate']);
  if (options.container !== undefined) assertOneOf('container', options.container, CONTAINER_NAMES);
  if (options.interfaces && codemod !== 'migrate')
    throw new UserError(`interfaces is an option of migrate, not ${codemod}`);
  const { planCodemod } = require('./pipeline/plan-codemod') as typeof import('./pipeline/plan-codemod');
  return planCodemod(analysis, codemod, options);
}

/** The coupling report. */
export function render(analysis: Analysis, format: Format, options?: RenderOptions): string;
/** The patch, for `git apply`. It is bytes, because each hunk is in the encoding of its file. */
export function render(planned: Plan): Uint8Array;
export function render(
  subject: Analysis | Plan,
  format: Format = 'text',
  options: RenderOptions = {},
): string | Uint8Array {
  if ('proposal' in subject) {
    const { renderDiff } = require('./apply/diff/unified-diff') as typeof import('./apply/diff/unified-diff');
    return renderDiff(subject.proposal.change.files);
  }
  assertOneOf('format', format, FORMATS);
  return (require('./pipeline/render') as typeof import('./pipeline/render')).renderAnalysis(subject, format, options);
}

/** Saves all of a plan's files or none, so that `unnew undo` can take them back. Returns what it saved. */
export function apply(planned: Plan, options: ApplyOptions = {}): Promise<Plan> {
  return (require('./pipeline/plan') as typeof import('./pipeline/plan')).writePlan(planned, options);
}

/** Callers in JavaScript have no compiler to tell them. */
function assertOneOf(what: string, given: string, choices: readonly string[]): void {
  if (!choices.includes(given)) throw new UserError(`${what} must be one of ${choices.join(', ')}, not ${given}`);
}
