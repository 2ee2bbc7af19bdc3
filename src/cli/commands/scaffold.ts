import { Option, type Command } from 'commander';
import { TEST_RUNNERS } from '../../ecosystem/testing';
import { withApplyFlags } from '../codemod/flags';
import { withExamples, withPaths, withProjectFlags } from '../options';
import type { ScaffoldFlags } from '../services/run-scaffold';

export function addScaffold(program: Command): void {
  const runners = TEST_RUNNERS.map(({ name }) => name);
  const command = program
    .command('scaffold')
    .description('write a test that builds a class from fakes, with a to-do for each public method')
    .argument('<class>', 'its name, or file#Name')
    .addOption(new Option('--runner <name>', 'the test runner (default: the one in use)').choices(runners))
    .option('--out <file>', 'the new file (default: where the project keeps its tests)')
    .option('--narrow', "retype the constructor's parameters to the members that it uses, so that plain objects fit");
  withProjectFlags(withApplyFlags(withPaths(command))).action(
    (query: string, paths: string[], flags: ScaffoldFlags) => {
      const runner = require('../services/run-scaffold') as typeof import('../services/run-scaffold');
      return runner.runScaffold(query, paths, flags, program.args);
    },
  );
  withExamples(command, {
    'unnew scaffold OrderService': 'the new file as a diff; nothing is written',
    'unnew scaffold OrderService --write': 'save it; no file is ever overwritten',
    'unnew scaffold OrderService --narrow': 'in TypeScript, also change its types so that fakes need no cast',
    'unnew scaffold OrderService --runner vitest --out test/orders.test.ts': 'for another runner, in another place',
  });
}
