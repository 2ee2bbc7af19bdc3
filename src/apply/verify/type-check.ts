import type { Project } from '../../project/types';
import type { Change, ChangedClass } from '../../source/change';
import { leaveOut, type ChangeVariants, type LeftOutClass, type Proposal } from '../change-variants';
import { bisect } from './bisect';
import type { Problem } from './problems';
import { SyntaxChecker } from './syntax-check';
import type { TypeChecker } from './type-checker';
import { VerificationError } from './verification-error';

/** The compiler errors that a change adds to the project. */
export type TypeCheck = (change: Change) => Problem[];

export const SKIP_TYPE_CHECK: TypeCheck = () => [];

/** Loads the compiler only once a change touches a file that it checks. */
export function typeCheckOf(project: Project, onStart: () => void): TypeCheck {
  let checker: TypeChecker | undefined;
  const syntax = new SyntaxChecker();
  return (change) => {
    const unchecked = change.files.filter((file) => !project.settingsOf(file.path).typeChecked);
    const unparsable = syntax.addedBy(unchecked);
    if (unparsable.length > 0) return unparsable;
    if (!checker && unchecked.length < change.files.length) {
      onStart();
      const loaded = require('./type-checker') as typeof import('./type-checker');
      checker = new loaded.TypeChecker(project);
    }
    return checker?.addedBy(change) ?? [];
  };
}

export function describeProblem({ file, line, code, message }: Problem): string {
  return `${file}:${line}: ${code === 0 ? 'does not parse' : `TS${code}`}: ${message}`;
}

/** Takes the classes that add a compiler error out of the proposal. */
export async function withoutTypeErrors(
  proposal: Proposal,
  drafts: ChangeVariants,
  check: TypeCheck,
): Promise<Proposal> {
  let { change } = proposal;
  let problems = check(change);
  const leftOut = [...proposal.leftOut];
  while (problems.length > 0) {
    const found =
      (await blameByPlace(change, problems, drafts, check)) ??
      (await blameByBisection(change, problems, drafts, check));
    leftOut.push(...found);
    change = await drafts.only(without(change.classes, found));
    problems = check(change);
  }
  return { change, leftOut };
}

/** Leaves out every class that an error points at, in one trial, and blames those whose error then goes away. */
async function blameByPlace(
  change: Change,
  problems: Problem[],
  drafts: ChangeVariants,
  check: TypeCheck,
): Promise<LeftOutClass[] | undefined> {
  const suspects = new Map<ChangedClass, Problem>();
  for (const problem of problems) {
    const suspect = classAt(problem, change.classes);
    if (suspect && !suspects.has(suspect)) suspects.set(suspect, problem);
  }
  if (suspects.size === 0) return undefined;
  const identity = ({ file, code, message, within }: Problem): string => [file, code, message, ...within].join('\0');
  const remaining = new Set(check(await drafts.only(without(change.classes, [...suspects.keys()]))).map(identity));
  const guilty = [...suspects].filter(([, problem]) => !remaining.has(identity(problem)));
  if (guilty.length === 0) return undefined;
  return guilty.map(([suspect, problem]) => leaveOut(suspect, 'type-check', describeProblem(problem)));
}

function classAt(problem: Problem, classes: ChangedClass[]): ChangedClass | undefined {
  const editors = classes.filter(({ files }) => files.includes(problem.file));
  const around = editors.find(({ file, name }) => file === problem.file && problem.within.includes(name));
  const words = new Set(`${problem.lineText} ${problem.message}`.split(/[^\p{ID_Continue}$]+/u));
  const mentioned = classes.filter(({ name }) => words.has(name));
  return around ?? [mentioned, editors].find((candidates) => candidates.length === 1)?.[0];
}

async function blameByBisection(
  change: Change,
  problems: Problem[],
  drafts: ChangeVariants,
  check: TypeCheck,
): Promise<LeftOutClass[]> {
  const regardless = check(await drafts.only([]));
  if (regardless.length > 0 || change.classes.length === 0) {
    throw new VerificationError(
      'The change does not compile whichever classes are left out. Pass --no-verify to see it anyway.',
      problems.map(describeProblem).join('\n'),
    );
  }
  const { culprits } = await bisect(change.classes, problems[0]!, async (trial) => check(await drafts.only(trial))[0]);
  return culprits.map(({ item, fault }) => leaveOut(item, 'type-check', describeProblem(fault)));
}

function without(classes: ChangedClass[], dropped: { id: string }[]): ChangedClass[] {
  const ids = new Set(dropped.map(({ id }) => id));
  return classes.filter(({ id }) => !ids.has(id));
}
