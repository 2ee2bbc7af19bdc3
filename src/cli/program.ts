import { Command } from 'commander';
import { recoverBeforeReading } from './codemod/recovery';
import { VERSION } from '../project/version';
import { addCheck } from './commands/check';
import { addExplain } from './commands/explain';
import { addExtractInterface } from './commands/extract-interface';
import { addLift, addMigrate, addWire } from './commands/codemods';
import { addInit } from './commands/init';
import { addReport } from './commands/report';
import { addScaffold } from './commands/scaffold';
import { addServices } from './commands/services';
import { addUndo } from './commands/undo';
import { withExamples } from './options';

/** In the order of the help. Each loads the engine only inside its action, so that `--help` is instant. */
const COMMANDS: ((program: Command) => void)[] = [
  addReport,
  addExplain,
  addLift,
  addWire,
  addMigrate,
  addServices,
  addExtractInterface,
  addScaffold,
  addCheck,
  addUndo,
  addInit,
];

export function createProgram(): Command {
  const program = new Command('unnew')
    .description('Moves classes from hard-wired `new` to dependency injection, without changing what they do.')
    .version(VERSION)
    .configureOutput({ outputError: () => undefined })
    .hook('preAction', (_program, command) => recoverBeforeReading(command))
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return withExamples(program, {
    'unnew report': 'what is coupled to what, and what can be lifted',
    'unnew migrate': 'the whole change as one diff; nothing is written',
    'unnew migrate --write': 'apply it',
    'unnew lift src/billing': 'one folder, constructor parameters only',
    'unnew undo': 'take back the last write',
  });
}
