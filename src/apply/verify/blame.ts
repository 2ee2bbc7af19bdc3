import type { ChangedClass } from '../../source/change';
import { leaveOut, type ChangeVariants, type LeftOutClass, type Proposal } from '../change-variants';
import { bisect } from './bisect';
import type { Problem } from './problems';
import { describeProblem, type TypeCheck } from './type-check';
import { VerificationError } from './verification-error';
import { sole } from '../../project/helpers/collections';

/** A proposal, and the source of its further variants. */
export interface Attempt extends Proposal {
  variants: ChangeVariants;
}

/** Classes, each with an error that it may have caused. */
type Suspects = Map<ChangedClass, Problem>;

const identityOf = ({ file, code, message, within }: Problem): string => [file, code, message, ...within].join('\0');
const filesOf = (problems: Iterable<Problem>): Set<string> => new Set([...problems].map(({ file }) => file));

/** Takes the classes that add a compiler error out of the proposal. Planning is slow, so it tries few variants. */
export async function withoutTypeErrors(start: Attempt, check: TypeCheck): Promise<Attempt> {
  let attempt = start;
  for (let problems; (problems = await check(attempt.change)).length > 0;) {
    attempt = (await blameByPlace(attempt, problems, check)) ?? (await blameByBisection(attempt, problems, check));
  }
  return attempt;
}

/** Sets aside every class that an error points at, in one trial, and blames those whose error then goes away. */
async function blameByPlace(attempt: Attempt, problems: Problem[], check: TypeCheck): Promise<Attempt | undefined> {
  const suspects = suspectsOf(problems, attempt.change.classes);
  if (suspects.size === 0) return undefined;
  const trial = await setAside(attempt, suspects, check);
  const remaining = new Set((await check(trial.change, filesOf(suspects.values()))).map(identityOf));
  const guilty: Suspects = new Map([...suspects].filter(([, problem]) => !remaining.has(identityOf(problem))));
  if (guilty.size === 0) return undefined;
  return guilty.size === suspects.size ? trial : setAside(attempt, guilty, check);
}

function suspectsOf(problems: Problem[], classes: ChangedClass[]): Suspects {
  const suspects: Suspects = new Map();
  for (const problem of problems) {
    const suspect = classAt(problem, classes);
    if (suspect && !suspects.has(suspect)) suspects.set(suspect, problem);
  }
  return suspects;
}

/** The class around the error; else the only one that it names, that its line names, or that has edited its file. */
function classAt(problem: Problem, classes: ChangedClass[]): ChangedClass | undefined {
  const around = classes.find(({ file, name }) => file === problem.file && problem.within.includes(name));
  if (around) return around;
  const namedIn = (text: string): ChangedClass[] => {
    const words = new Set(text.split(/[^\p{ID_Continue}$]+/u));
    return classes.filter(({ name }) => words.has(name));
  };
  return (
    sole(namedIn(problem.building ?? '')) ??
    sole(namedIn(`${problem.lineText} ${problem.message}`)) ??
    sole(classes.filter(({ files }) => files.includes(problem.file)))
  );
}

async function blameByBisection(attempt: Attempt, problems: Problem[], check: TypeCheck): Promise<Attempt> {
  const { variants, change } = attempt;
  const wanted = new Set(problems.map(identityOf));
  // A trial looks only where these errors are. Any other shows in the full check that follows.
  const faultOf = async (classes: ChangedClass[]): Promise<Problem | undefined> =>
    (await check(await variants.only(classes), filesOf(problems))).find((it) => wanted.has(identityOf(it)));
  const [first] = problems;
  if (!first || change.classes.length === 0 || (await faultOf([]))) {
    throw new VerificationError(
      'The change does not compile whichever classes are left out. Pass --no-verify to see it anyway.',
      problems.map(describeProblem).join('\n'),
    );
  }
  const { culprits } = await bisect(change.classes, first, faultOf);
  return setAside(attempt, new Map(culprits.map(({ item, fault }) => [item, fault])), check);
}

/** It may be only the wiring of a class that does not compile, which is no reason to give up its lift. */
async function setAside({ variants, change, leftOut }: Attempt, blamed: Suspects, check: TypeCheck): Promise<Attempt> {
  const lifted = await variants.lifts?.only(change.classes);
  const liftProblems = lifted ? await check(lifted, filesOf(blamed.values())) : [];
  const badLifts = new Set([...suspectsOf(liftProblems, change.classes).keys()].map(({ id }) => id));
  const inLift = new Set(liftProblems.map(identityOf));
  const dropped: LeftOutClass[] = [];
  const unwired = new Map(variants.unwired);
  for (const [suspect, problem] of blamed) {
    const verdict = leaveOut(suspect, 'type-check', describeProblem(problem));
    const isLiftAtFault = badLifts.has(suspect.id) || inLift.has(identityOf(problem));
    if (lifted && !isLiftAtFault && !unwired.has(suspect.id)) {
      unwired.set(suspect.id, verdict);
    } else {
      unwired.delete(suspect.id);
      dropped.push(verdict);
    }
  }
  const next = variants.withUnwired(unwired);
  const droppedIds = new Set(dropped.map(({ id }) => id));
  const kept = change.classes.filter(({ id }) => !droppedIds.has(id));
  return { variants: next, change: await next.only(kept), leftOut: [...leftOut, ...dropped] };
}
