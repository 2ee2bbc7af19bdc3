import path from 'node:path';
import { CodemodRun } from '../../apply/codemod-run';
import { renderDiff } from '../../apply/diff/unified-diff';
import type { Proposal } from '../../apply/drafts';
import { assertNoSeriesIn, savePatches } from '../../apply/patch-series';
import { VerificationError } from '../../apply/verify/verification-error';
import type { Restoration } from '../../apply/write/restore';
import { exclusively, recover } from '../../apply/write/workspace';
import type { Project } from '../../project/types';
import { UserError } from '../../project/user-error';
import type { Codemod, FileChange } from '../../rewrite/change';
import { EXIT } from '../exit-codes';
import { asOneLine, print, say, usesColour } from '../output';
import type { ApplyFlags } from './flags';
import { Interrupted, interruptible } from './interrupt';
import { withPrompt } from './prompt';
import { sayRecovered } from './recovery';
import { commandLine, counted, quoted, summaryLines } from './summary';
import { terminalDiff } from './terminal-diff';

export interface CodemodJob {
  name: 'lift' | 'wire' | 'migrate';
  root: string;
  /** As the user typed them, after `unnew`. */
  args: string[];
  /** Called once the files are whole and, for a write, locked. `lift` is the first half of a migration. */
  plan(): { project: Project; codemod: Codemod; lift?: () => Codemod };
}

export async function runCodemod(job: CodemodJob, flags: ApplyFlags): Promise<void> {
  if (flags.test !== undefined && !flags.write) throw new UserError('--test runs on the saved files; add --write');
  if (flags.test?.trim() === '') throw new UserError('--test needs a command, such as --test "npm test"');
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
      quoted(error.output, '  ').forEach(say);
      say(`unnew: ${asOneLine(error.message)}`);
      process.exitCode = EXIT.failed;
    } else {
      throw error;
    }
  }
}

async function run(job: CodemodJob, flags: ApplyFlags): Promise<void> {
  const { project, codemod, lift } = job.plan();
  // A test run is slow enough to be worth a line in a log, too.
  const showsStatus = process.stderr.isTTY || flags.test !== undefined;
  const onStatus = showsStatus ? (sentence: string) => say(`${sentence}...`) : undefined;
  const runner = new CodemodRun(project, codemod, { verify: flags.verify, onStatus });
  let proposal = await runner.propose();
  if (flags.interactive) {
    proposal = await interruptible((signal) => withPrompt(signal, (ask) => runner.review(proposal, ask)));
  }
  if (flags.write) proposal = await interruptible((signal) => runner.write(proposal, { test: flags.test, signal }));
  const verb = job.name === 'wire' ? 'Wire' : 'Lift';
  const patches = flags.patches === undefined ? [] : await runner.patches(proposal.change, verb, lift?.());
  if (flags.patches !== undefined) savePatches(flags.patches, patches);

  printDiff(proposal.change.files, flags);
  summaryLines(proposal, flags.write === true).forEach(say);
  if (patches.length > 0)
    say(asOneLine(`Saved as ${counted(patches.length, 'patch', 'patches')} in ${flags.patches}.`));
  say(asOneLine(`Next: ${nextStep(job, flags, proposal)}`));
}

function printDiff(files: FileChange[], flags: ApplyFlags): void {
  // Even on a terminal, text that the file's encoding cannot hold must fail the dry run.
  const patch = renderDiff(files);
  if (!process.stdout.isTTY) print(patch);
  else if (!flags.write && flags.patches === undefined) print(terminalDiff(files, usesColour(process.stdout)));
}

function nextStep({ name, root, args }: CodemodJob, flags: ApplyFlags, { change }: Proposal): string {
  if (change.files.length === 0) return '`unnew report` shows what is left, and why.';
  if (flags.patches !== undefined) {
    const directory = commandLine([path.relative(root, flags.patches).replaceAll(path.sep, '/') || '.']);
    return `in the project root, apply them in order, some at a time or all with: git apply ${directory}/*.patch`;
  }
  if (!flags.write) return `nothing was written; to apply it, run: unnew ${commandLine([...args, '--write'])}`;
  const check = flags.test === undefined ? 'run your tests and commit' : 'the tests pass, so review and commit';
  return `${check}${name === 'lift' ? ', then `unnew wire` writes the container' : ''}. \`unnew undo\` takes this back.`;
}
