import { InvalidArgumentError, type Command } from 'commander';
import { withApplyFlags } from '../codemod/flags';
import { withExamples, withPaths, withProjectFlags } from '../options';
import type { ExtractInterfaceFlags } from '../services/run-extract-interface';

function typeName(value: string): string {
  if (!/^\p{Lu}[\p{ID_Continue}$]*$/u.test(value))
    throw new InvalidArgumentError('Expected a name such as MailSender.');
  return value;
}

export function addExtractInterface(program: Command): void {
  const command = program
    .command('extract-interface')
    .description('write an interface of the members that dependants use, and retype their parameters')
    .argument('<class>', 'its name, or file#Name')
    .option('--name <name>', 'what to call the interface (default: MailerInterface for Mailer)', typeName);
  withProjectFlags(withApplyFlags(withPaths(command))).action(
    (query: string, paths: string[], flags: ExtractInterfaceFlags) => {
      const runner = require('../services/run-extract-interface') as typeof import('../services/run-extract-interface');
      return runner.runExtractInterface(query, paths, flags, program.args);
    },
  );
  withExamples(command, {
    'unnew extract-interface Mailer': 'the diff; nothing is written',
    'unnew extract-interface Mailer --name MailSender --write': 'apply it, under a name of your own',
    'unnew extract-interface Mailer src/billing': 'only what the dependants in one folder need',
  });
}
