import { Option, type Command } from 'commander';

/** The flags that say what becomes of a codemod's change. */
export interface ApplyFlags {
  write?: boolean;
  test?: string;
  fix?: string;
  verify: boolean;
  interactive?: boolean;
  patches?: string;
}

export function withApplyFlags(command: Command): Command {
  return command
    .option('--write', 'save the change; `unnew undo` takes it back')
    .option('--test <command>', 'with --write: run these tests, and leave out the classes that break them')
    .option('--fix <command>', 'with --write: run this on the changed files, such as "npx eslint --fix"')
    .option('--no-verify', 'skip the type check of the result')
    .option('--interactive', 'accept or skip the change class by class')
    .addOption(
      new Option('--patches <dir>', 'save the change as an ordered series of small patches').conflicts('write'),
    );
}
