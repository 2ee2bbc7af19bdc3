import { Option, type Command } from 'commander';
import { FORMATS } from '../../report/format-names';
import { wholeNumber, withExamples, withPaths, withProjectFlags } from '../options';
import type { ReportFlags } from '../reporting/run-report';

export function addReport(program: Command): void {
  const command = withPaths(program.command('report'))
    .description('show what is coupled to what, and what can be lifted')
    .addOption(new Option('--format <format>', 'by default what --out ends in, else text').choices(FORMATS))
    .option('--out <file>', 'write the report to a file')
    .option('--focus <Class>', 'only this class, its dependencies and its dependants')
    .option('--depth <edges>', 'how far --focus goes (default: 1)', wholeNumber)
    .option('--no-source', 'leave source lines and diffs out of the HTML page');
  withExamples(withProjectFlags(command), {
    'unnew report': 'the summary, and what to refactor first',
    'unnew report --out report.html': 'a graph to explore, in one file',
    'unnew report src/billing --format markdown': 'one folder, for a pull request',
    'unnew report --format mermaid --focus Mailer': 'a diagram of one class and its neighbours',
  }).action((paths: string[], flags: ReportFlags) => {
    (require('../reporting/run-report') as typeof import('../reporting/run-report')).runReport(paths, flags);
  });
}
