import { UserError } from '../../project/user-error';
import { NO_CHANGE, type Change } from '../../source/change';
import { leaveOut, type ChangeVariants, type LeftOutClass, type Proposal } from '../change-variants';
import type { Transaction } from '../write/transaction';
import { bisect } from './bisect';
import { couldNotStart, lastLines, runCommand, type CommandResult } from './run-command';
import { describeProblem, type TypeCheck } from './type-check';
import { VerificationError } from './verification-error';

export interface TestRun {
  transaction: Transaction;
  command: string;
  variants: ChangeVariants;
  typeCheck: TypeCheck;
  /** Puts a change on the disk, and returns it as it is there. */
  save(change: Change): Promise<Change>;
  signal: AbortSignal | undefined;
  onStatus: (sentence: string) => void;
}

type Fault = Pick<LeftOutClass, 'cause' | 'detail'>;

/** Writes as much of the proposal as passes the user's tests. */
export async function writeWithTests(proposal: Proposal, run: TestRun): Promise<Proposal> {
  const baseline = await runBaseline(run);
  // A rewrite can make a test hang. The limit is far above any noise in how long they take.
  return keepWhatPasses(proposal, run, new Trials(run, 10 * baseline.milliseconds + 60_000));
}

function runTests({ transaction, command, signal }: TestRun, timeLimit?: number): Promise<CommandResult> {
  return transaction.whileTesting(() => runCommand(command, { cwd: transaction.root, signal, timeLimit }));
}

async function runBaseline(run: TestRun): Promise<CommandResult> {
  run.onStatus('Running the tests before the change');
  const result = await runTests(run);
  if (result.status === 0) return result;
  if (couldNotStart(result)) throw new UserError(`Cannot run the test command: ${lastLines(result, 1)}.`);
  throw new VerificationError('The tests fail before any change.', lastLines(result));
}

async function keepWhatPasses(proposal: Proposal, { variants, onStatus }: TestRun, trials: Trials): Promise<Proposal> {
  onStatus('Running the tests after the change');
  const fault = await trials.faultOf(proposal.change);
  if (!fault) return { ...proposal, change: trials.lastSaved };

  const { classes } = proposal.change;
  onStatus('The tests fail after the change; looking for the classes at fault');
  // Also catches tests that fail on their second run, for which bisection would blame every class in turn.
  const regardless = await trials.faultOf(await variants.only([]));
  if (regardless) {
    throw new VerificationError('The tests now fail whichever classes are left out.', regardless.detail);
  }
  const { kept, culprits } = await bisect(classes, fault, async (trial) => {
    onStatus(`Running the tests with ${trial.length} of ${classes.length} classes changed`);
    return trials.faultOf(await variants.only(trial));
  });

  // What the tests build (dist, caches) must come from the files that stay, so the last run is of those.
  const lastFault = trials.lastPassed ? undefined : await trials.faultOf(await variants.only(kept));
  if (lastFault) throw new VerificationError('The tests pass and fail on the same files.', lastFault.detail);
  const blamed = culprits.map(({ item, fault: { cause, detail } }) => leaveOut(item, cause, detail));
  return { change: trials.lastSaved, leftOut: [...proposal.leftOut, ...blamed] };
}

class Trials {
  lastPassed = false;
  lastSaved = NO_CHANGE;

  constructor(
    private readonly run: TestRun,
    private readonly timeLimit: number,
  ) {}

  async faultOf(change: Change): Promise<Fault | undefined> {
    this.lastPassed = false;
    const [problem] = await this.run.typeCheck(change);
    if (problem) return { cause: 'type-check', detail: describeProblem(problem) };
    this.lastSaved = await this.run.save(change);
    const result = await runTests(this.run, this.timeLimit);
    this.lastPassed = result.status === 0;
    return this.lastPassed ? undefined : { cause: 'tests', detail: lastLines(result) };
  }
}
