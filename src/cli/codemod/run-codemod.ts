import type { RunOptions } from '../../apply/codemod-run';
import type { Proposal } from '../../apply/change-variants';
import { assertNoSeriesIn, savePatches } from '../../apply/patch-series';
import { VerificationError } from '../../apply/verify/verification-error';
import type { Restoration } from '../../apply/write/restore';
import { exclusively, recover } from '../../apply/write/workspace';
import { apply, render } from '../../index';
import { patchesOf, reviewPlan, type Plan } from '../../pipeline/plan';
import { locateProject } from '../../project/find-root';
import { UserError } from '../../project/user-error';
import { EXIT } from '../exit-codes';
import { asOneLine, markSaved, print, say, usesColour } from '../output';
import { startProgress } from '../progress';
import type { ApplyFlags } from './flags';
import { Interrupted, interruptible } from './interrupt';
import { withPrompt } from './prompt';
import { sayRecovered } from './recovery';
import { commandLine, counted, indentedOutput, summaryLines } from './summary';
import { terminalDiff } from './terminal-diff';
import { toProjectPath } from '../../project/paths';

export interface CodemodJob {
  /** The command. */
  name: string;
  /** What the summary says of classes that change without a lift. By default, "wired". */
  participle?: string;
  /** What to do once the change is saved. By default, to run the tests and commit. */
  afterWrite?: string;
  root: string;
  /** As the user typed them, after `unnew`. */
  args: string[];
  /** Called once the files are whole and, for a write, locked. */
  plan(options: RunOptions): Promise<Plan>;
}

export async function runCodemod(job: CodemodJob, flags: ApplyFlags): Promise<void> {
  if (flags.test !== undefined && !flags.write) throw new UserError('--test runs on the saved files; add --write');
  if (flags.test?.trim() === '') throw new UserError('--test needs a command, such as --test "npm test"');
  if (flags.fix !== undefined && !flags.write) throw new UserError('--fix runs on the saved files; add --write');
  if (flags.fix?.trim() === '') throw new UserError('--fix needs a command, such as --fix "npx eslint --fix"');
  if (flags.patches !== undefined) assertNoSeriesIn(flags.patches);
  const start = (recovered: Restoration | undefined): Promise<void> => {
    sayRecovered(recovered);
    return run(job, flags);
  };
  try {
    await (flags.write ? exclusively(job.root, start) : start(await recover(job.root)));
  } catch (error) {
    if (error instanceof Interrupted) {
      say('Interrupted. Nothing was written.');
      process.exitCode = error.exitCode;
    } else if (error instanceof VerificationError) {
      indentedOutput(error.output, '  ').forEach(say);
      say(`unnew: ${asOneLine(error.message)}`);
      process.exitCode = EXIT.failed;
    } else {
      throw error;
    }
  }
}

async function run(job: CodemodJob, flags: ApplyFlags): Promise<void> {
  // A test run is slow enough to be worth a line in a log, too.
  const showsStatus = process.stderr.isTTY || flags.test !== undefined;
  const onStatus = showsStatus ? (sentence: string) => say(`${sentence}...`) : undefined;
  let plan = await job.plan({ verify: flags.verify, onStatus, onProgress: startProgress('Type-checking').update });
  if (flags.interactive)
    plan = await interruptible((signal) => withPrompt(signal, (ask) => reviewPlan(plan, ask, signal)));
  if (flags.write) plan = await interruptible((signal) => apply(plan, { test: flags.test, fix: flags.fix, signal }));
  const patches = flags.patches === undefined ? [] : await patchesOf(plan);
  if (flags.patches !== undefined) savePatches(flags.patches, patches);

  const { proposal } = plan;
  if (flags.write ? proposal.change.files.length > 0 : patches.length > 0) markSaved();
  printDiff(plan, flags);
  summaryLines(proposal, flags.write === true, job.participle).forEach(say);
  if (patches.length > 0)
    say(asOneLine(`Saved as ${counted(patches.length, 'patch', 'patches')} in ${flags.patches}.`));
  if (job.name === 'migrate' && proposal.change.classes.length > 0)
    say('`unnew scaffold <Class>` then writes a unit test that builds a class from fakes.');
  say(asOneLine(`Next: ${nextStep(job, flags, proposal)}`));
}

function printDiff(plan: Plan, flags: ApplyFlags): void {
  // Even on a terminal, text that the file's encoding cannot hold must fail the dry run.
  const patch = render(plan);
  const { files } = plan.proposal.change;
  if (!process.stdout.isTTY) print(patch);
  else if (!flags.write && flags.patches === undefined) print(terminalDiff(files, usesColour(process.stdout)));
}

function nextStep({ name, root, args, afterWrite }: CodemodJob, flags: ApplyFlags, { change }: Proposal): string {
  const unnew = (command: string): string => `\`unnew ${commandLine([command, ...pathTo(root)])}\``;
  if (change.files.length === 0) return `${unnew('report')} shows what is left, and why.`;
  if (flags.patches !== undefined) {
    const directory = commandLine([toProjectPath(root, flags.patches) || '.']);
    return `in the project root, apply them in order, some at a time or all with: git apply ${directory}/*.patch`;
  }
  if (!flags.write) return `nothing was written; to apply it, run: unnew ${commandLine([...args, '--write'])}`;
  const check =
    afterWrite ?? (flags.test === undefined ? 'run your tests and commit' : 'the tests pass, so review and commit');
  return `${check}${name === 'lift' ? `, then ${unnew('wire')} writes the container` : ''}. ${unnew('undo')} takes this back.`;
}

/** What a later command must be given to find the same project from the working folder. */
function pathTo(root: string): string[] {
  if (locateProject(process.cwd(), []).root === root) return [];
  const relative = toProjectPath(process.cwd(), root) || '.';
  return [relative.startsWith('-') ? `./${relative}` : relative];
}
