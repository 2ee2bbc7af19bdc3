import { Option, type Command } from 'commander';
import { withExamples, withPaths, withProjectFlags } from '../options';
import type { CheckFlags } from '../reporting/run-check';

export function addCheck(program: Command): void {
  const format = new Option('--format <format>', 'how to print the new findings').choices(['text', 'json', 'sarif']);
  const command = withPaths(program.command('check'))
    .description('fail on findings that are not in the baseline, for CI')
    .option('--update-baseline', 'accept the findings that are there now')
    .option('--baseline <file>', 'where accepted findings are kept (default: unnew.baseline.json in the project)')
    .addOption(format.default('text').conflicts('updateBaseline'));
  withExamples(withProjectFlags(command), {
    'unnew check --update-baseline': 'once, then commit the baseline',
    'unnew check': 'exits with 1 on a new finding',
  }).action((paths: string[], flags: CheckFlags) => {
    (require('../reporting/run-check') as typeof import('../reporting/run-check')).runCheck(paths, flags);
  });
}
