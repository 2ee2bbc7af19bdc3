import { Option, type Command } from 'commander';
import { withExamples, withProjectFlags } from '../options';
import type { ServicesFlags } from '../services/run-services';

export function addServices(program: Command): void {
  const command = program
    .command('services')
    .description('list what the container holds, as its source stands now')
    .argument('[filter]', 'part of an id, a class or another name')
    .option('--parameters', 'list the parameters')
    .option('--env-vars', 'list the environment variables that it reads, never their values')
    .option('--types', 'list the types that can be autowired')
    .addOption(new Option('--format <format>', 'how to print it').choices(['text', 'json']).default('text'));
  withExamples(withProjectFlags(command), {
    'unnew services': 'each service with its arguments and users',
    'unnew services mail': 'only those with "mail" in a name',
    'unnew services --env-vars': 'what a deployment has to set',
  }).action((filter: string | undefined, flags: ServicesFlags) => {
    (require('../services/run-services') as typeof import('../services/run-services')).runServices(filter, flags);
  });
}
