import { CommanderError } from 'commander';
import { UserError } from '../project/user-error';
import { EXIT } from './exit-codes';
import { asOneLine, handleOutputErrors, say, sayFailure } from './output';
import { createProgram } from './program';

export async function main(args: string[]): Promise<void> {
  handleOutputErrors();
  try {
    await createProgram().parseAsync(args.length > 0 ? args : ['--help'], { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === EXIT.done) return;
    if (error instanceof CommanderError && error.code === 'commander.help') process.exitCode = EXIT.couldNotRun;
    else sayFailure(asOneLine(describe(error)));
    if (process.env.UNNEW_DEBUG && error instanceof Error) say(String(error.stack));
  }
}

function describe(error: unknown): string {
  if (error instanceof CommanderError) return error.message.replace(/^error: /, '');
  const message = error instanceof Error ? error.message : String(error);
  const fromTheSystem = error instanceof Error && 'syscall' in error;
  if (error instanceof UserError || fromTheSystem) return message;
  return `internal error: ${message} (set UNNEW_DEBUG=1 for the details to report)`;
}
