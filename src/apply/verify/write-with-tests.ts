import { UserError } from '../../project/user-error';
import type { Change } from '../../source/change';
import { leaveOut, type ChangeVariants, type LeftOutClass, type Proposal } from '../change-variants';
import { inTransaction, type PutOnDisk } from '../write/transaction';
import { bisect } from './bisect';
import { runCommand, type CommandResult } from './run-command';
import { describeProblem, type TypeCheck } from './type-check';
import { VerificationError } from './verification-error';

export interface TestRun {
  root: string;
  command: string;
  drafts: ChangeVariants;
  typeCheck: TypeCheck;
  signal: AbortSignal | undefined;
  onStatus: (sentence: string) => void;
}

type Fault = Pick<LeftOutClass, 'cause' | 'detail'>;

const SHOWN_LINES = 20;
const COMMAND_NOT_RUNNABLE = new Set([126, 127, 9009]);

/** Writes as much of the proposal as passes the user's tests. The caller holds the lock. */
export async function writeWithTests(proposal: Proposal, run: TestRun): Promise<Proposal> {
  const baseline = await runBaseline(run);
  // A rewrite can make a test hang. The limit is far above any noise in how long they take.
  const timeLimit = 10 * baseline.milliseconds + 60_000;
  return inTransaction(run.root, (put) => keepWhatPasses(proposal, run, new Trials(run, put, timeLimit)));
}

async function runBaseline({ root, command, signal, onStatus }: TestRun): Promise<CommandResult> {
  onStatus('Running the tests before the change');
  const result = await runCommand(command, { cwd: root, signal });
  if (result.status === 0) return result;
  if (result.status !== null && COMMAND_NOT_RUNNABLE.has(result.status)) {
    throw new UserError(`Cannot run the test command: ${lastLines(result).split('\n').at(-1)}. Nothing was written.`);
  }
  throw new VerificationError('The tests fail before any change. Nothing was written.', lastLines(result));
}

async function keepWhatPasses(proposal: Proposal, { drafts, onStatus }: TestRun, trials: Trials): Promise<Proposal> {
  onStatus('Running the tests after the change');
  const fault = await trials.faultOf(proposal.change);
  if (!fault) return proposal;

  const { classes } = proposal.change;
  onStatus('The tests fail after the change; looking for the classes at fault');
  // Also catches tests that fail on their second run, for which bisection would blame every class in turn.
  const regardless = await trials.faultOf(await drafts.only([]));
  if (regardless) {
    throw new VerificationError('The tests now fail whichever classes are left out.', regardless.detail);
  }
  const { kept, culprits } = await bisect(classes, fault, async (trial) => {
    onStatus(`Running the tests with ${trial.length} of ${classes.length} classes changed`);
    return trials.faultOf(await drafts.only(trial));
  });

  // What the tests build (dist, caches) must come from the files that stay, so the last run is of those.
  const change = await drafts.only(kept);
  const lastFault = trials.lastPassed ? undefined : await trials.faultOf(change);
  if (lastFault) throw new VerificationError('The tests pass and fail on the same files.', lastFault.detail);
  const blamed = culprits.map(({ item, fault: { cause, detail } }) => leaveOut(item, cause, detail));
  return { change, leftOut: [...proposal.leftOut, ...blamed] };
}

class Trials {
  lastPassed = false;

  constructor(
    private readonly run: TestRun,
    private readonly put: PutOnDisk,
    private readonly timeLimit: number,
  ) {}

  async faultOf(change: Change): Promise<Fault | undefined> {
    const { root, command, signal, typeCheck } = this.run;
    this.lastPassed = false;
    const [problem] = typeCheck(change);
    if (problem) return { cause: 'type-check', detail: describeProblem(problem) };
    this.put(change.files);
    const result = await runCommand(command, { cwd: root, signal, timeLimit: this.timeLimit });
    this.lastPassed = result.status === 0;
    return this.lastPassed ? undefined : { cause: 'tests', detail: lastLines(result) };
  }
}

function lastLines({ output, status }: CommandResult): string {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== '');
  const ending = status === null ? 'The command was killed.' : `The command exited with ${status}.`;
  return lines.slice(-SHOWN_LINES).join('\n') || ending;
}
