import type { Command } from 'commander';
import { interruptible } from '../codemod/interrupt';
import { withExamples } from '../options';
import { say } from '../output';

export function addUndo(program: Command): void {
  const command = program
    .command('undo')
    .description('restore the files of the last write')
    .argument('[path]', 'any file or folder of the project, if you are not inside it')
    .action(async (given: string | undefined) => {
      const { locateProject } = require('../../project/find-root') as typeof import('../../project/find-root');
      const { undo } = require('../../apply/write/workspace') as typeof import('../../apply/write/workspace');
      const { restorationLines } = require('../codemod/summary') as typeof import('../codemod/summary');
      const { root } = locateProject(process.cwd(), given === undefined ? [] : [given]);
      // It is over in a moment, so Ctrl-C lets it finish.
      const restoration = await interruptible(() => undo(root));
      (restoration ? restorationLines(restoration) : ['Nothing to undo.']).forEach(say);
    });
  withExamples(command, { 'unnew undo': 'refuses, and changes nothing, if one of the files was edited since' });
}
