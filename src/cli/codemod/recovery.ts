import type { Command } from 'commander';
import type { Restoration } from '../../apply/write/restore';
import { UserError } from '../../project/user-error';
import { asOneLine, say } from '../output';

export function sayRecovered(recovered: Restoration | undefined): void {
  if (!recovered) return;
  const { restorationLines } = require('./summary') as typeof import('./summary');
  ['An earlier write was cut short, and is taken back.', ...restorationLines(recovered)].forEach(say);
}

/**
 * Keeps commands that only read from seeing a half-written project. They go on if it cannot be restored, because
 * `unnew check` may be one of the tests that a live write is running.
 */
export async function recoverBeforeReading(command: Command): Promise<void> {
  const restoresItself = command.name() === 'undo' || command.options.some((option) => option.long === '--write');
  if (restoresItself) return;
  const { locateProject } = require('../../project/find-root') as typeof import('../../project/find-root');
  const { recover } = require('../../apply/write/workspace') as typeof import('../../apply/write/workspace');
  const { root } = locateProject(process.cwd(), command.registeredArguments[0]?.name() === 'paths' ? command.args : []);
  try {
    sayRecovered(await recover(root));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    say(`unnew: ${asOneLine(error.message)}`);
  }
}
