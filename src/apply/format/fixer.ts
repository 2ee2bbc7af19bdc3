import { decodeSource } from '../../project/encoding';
import { isSourceName } from '../../project/discovery/file-kinds';
import type { Project } from '../../project/types';
import { UserError } from '../../project/user-error';
import type { Change, FileChange } from '../../source/change';
import { couldNotStart, lastLines, runCommand, type CommandResult } from '../verify/run-command';
import { describeProblem, type TypeCheck } from '../verify/type-check';
import { VerificationError } from '../verify/verification-error';
import type { Transaction } from '../write/transaction';
import { listed } from '../../project/helpers/listed';
import { byPath } from '../../project/helpers/collections';

export interface FixRun {
  project: Project;
  transaction: Transaction;
  command: string;
  typeCheck: TypeCheck;
  signal: AbortSignal | undefined;
}

const PLACEHOLDER = '{files}';
const IS_WINDOWS = process.platform === 'win32';
/** Well within what the shell takes as one command. */
const LONGEST_LIST = IS_WINDOWS ? 6000 : 100_000;
const MOST_NAMED = 5;

/** Runs the user's fixer on a change that is on the disk, and returns the change as the fixer has left it. */
export async function withFixes(change: Change, run: FixRun): Promise<Change> {
  const { project, transaction, typeCheck } = run;
  const sources = change.files.filter(({ path }) => isSourceName(path) || project.files.some((it) => it.path === path));
  if (sources.length === 0) return change;
  // `npm run lint -- --fix` and its like go through the whole project, whichever files they are given.
  const otherFiles = new Map(project.files.map(({ path }) => [path, project.bytesOf(path)]));
  const { result: complaint, files: saved } = await transaction.whileFixing(otherFiles, () => runFixer(sources, run));

  const files = saved
    .map(({ path, before, after }) => ({
      path,
      before: before && decodeSource(before),
      after: decodeSource(after).text,
    }))
    .sort(byPath);
  const fixed = { ...change, files, notes: [...change.notes, ...notesOn(change, files, complaint)] };
  const problems = await typeCheck(fixed);
  if (problems.length === 0) return fixed;
  throw new VerificationError('The files no longer compile after the fixer.', problems.map(describeProblem).join('\n'));
}

/** Returns a run that did not exit with 0. That is no failure: a linter does so for whatever it cannot fix. */
async function runFixer(files: FileChange[], { command, project, signal }: FixRun): Promise<CommandResult | undefined> {
  let complaint: CommandResult | undefined;
  for (const list of argumentLists(files.map((file) => file.path))) {
    const line = command.includes(PLACEHOLDER)
      ? command.replaceAll(PLACEHOLDER, () => list)
      : `${command.trim()} ${list}`;
    const result = await runCommand(line, { cwd: project.root, signal });
    if (couldNotStart(result)) throw new UserError(`Cannot run the fixer: ${lastLines(result, 1)}.`);
    if (result.status === null) throw new VerificationError('The fixer was killed.', lastLines(result));
    if (result.status !== 0) complaint = result;
  }
  return complaint;
}

function argumentLists(paths: string[]): string[] {
  const lists: string[] = [];
  for (const argument of paths.map(asArgument)) {
    const last = lists.at(-1);
    if (last === undefined || last.length + argument.length > LONGEST_LIST) lists.push(argument);
    else lists[lists.length - 1] = `${last} ${argument}`;
  }
  return lists;
}

/** A file's name is neither shell syntax nor an option. */
function asArgument(file: string): string {
  const name = file.startsWith('-') ? `./${file}` : file;
  // In cmd.exe, quotes do not stop `%NAME%` from being replaced.
  return IS_WINDOWS ? `"${name.replaceAll('%', '"^%"')}"` : `'${name.replaceAll("'", `'\\''`)}'`;
}

function notesOn(planned: Change, saved: FileChange[], complaint: CommandResult | undefined): string[] {
  const plannedPaths = new Set(planned.files.map((file) => file.path));
  const others = saved.map((file) => file.path).filter((file) => !plannedPaths.has(file));
  const notes: string[] = [];
  if (others.length > 0) {
    notes.push(`The fixer also changed ${listed(others, MOST_NAMED)}. Undo covers that too.`);
  }
  if (complaint) {
    notes.push(
      `The fixer exited with ${complaint.status}, and what it fixed is kept. It said: ${lastLines(complaint, 4)}`,
    );
  }
  return notes;
}
