import { Option, type Command } from 'commander';
import { withExamples, withProjectFlags } from '../options';
import type { ExplainFlags } from '../reporting/run-explain';

export function addExplain(program: Command): void {
  const command = program
    .command('explain')
    .description('show the dependencies and dependants of a class, and why each site got its verdict')
    .argument('<Class>', 'a name, or file#Name when two classes share one')
    .addOption(new Option('--format <format>', 'how to print it').choices(['text', 'json']).default('text'));
  withExamples(withProjectFlags(command), {
    'unnew explain OrderService': 'by name',
    'unnew explain mail/client.js#Client': 'one of several classes named Client',
  }).action((className: string, flags: ExplainFlags) => {
    (require('../reporting/run-explain') as typeof import('../reporting/run-explain')).runExplain(className, flags);
  });
}
