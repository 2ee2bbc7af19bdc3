import { Option, type Command } from 'commander';
import type { CodemodName } from '../../index';
import { CONTAINER_NAMES } from '../../ecosystem/containers/list';
import { withApplyFlags } from '../codemod/flags';
import type { CodemodFlags } from '../codemod/action';
import { repeated, withExamples, withPaths, withProjectFlags } from '../options';
import { KIND_OPTIONS, OPTIONAL_KINDS } from '../../lift/kinds/optional-kinds';

export function addLift(program: Command): void {
  const description = 'turn dependencies into constructor parameters with defaults; no caller changes';
  withExamples(addCodemod(program, 'lift', description, [withLiftFlags]), {
    'unnew lift': 'the diff; nothing is written',
    'unnew lift --class OrderService --write': 'one class',
    'unnew lift --locators --env': 'also look-ups and reads of process.env',
    'unnew lift --all': 'also those, shared imports and static classes',
    'unnew lift --eager': 'fewer factories; check what the summary lists',
    'unnew lift --interactive --write': 'choose class by class',
  });
}

export function addWire(program: Command): void {
  const description = 'write the container, point entry points at it, and drop the defaults that nobody needs';
  withExamples(addCodemod(program, 'wire', description, [withWireFlags]), {
    'unnew wire --write': 'after `unnew lift --write`',
    'unnew wire --container awilix': 'for that library',
    'unnew wire --require': 'no defaults left, and tests pass their own',
  });
}

export function addMigrate(program: Command): void {
  const flags = [withLiftFlags, withWireFlags, withInterfacesFlag];
  withExamples(addCodemod(program, 'migrate', 'lift, then wire, as one diff', flags), {
    'unnew migrate': 'the diff; nothing is written',
    'unnew migrate --write --test "npm test"': 'apply it, without the classes that break the tests',
    'unnew migrate --interfaces': 'so that plain objects can be passed as fakes in TypeScript',
    'unnew migrate --write --fix "npx eslint --fix"': 'apply it, and run your fixer on the changed files',
    'unnew migrate --patches ../patches': 'as a series, for several pull requests',
    'unnew migrate --entry src/server.js': 'where package.json does not say how the program starts',
  });
}

function withLiftFlags(command: Command): Command {
  for (const option of KIND_OPTIONS) command.option(`--${option}`, OPTIONAL_KINDS[option].help);
  return command
    .option('--import <specifier>', 'also lift this package or file, such as node:fs (repeatable)', repeated)
    .option('--statics', 'give a class of only static members one shared instance, and lift its dependencies')
    .option('--all', `the same as --${KIND_OPTIONS.join(' --')} --statics`)
    .option('--eager', "an instance for what is built once, even if it then overtakes the constructor's other code");
}

function withWireFlags(command: Command): Command {
  const container = new Option('--container <name>', 'by default the library that the project uses, else plain');
  return command
    .addOption(container.choices(CONTAINER_NAMES))
    .option('--require', 'drop the remaining defaults of non-public classes, and complete their other callers')
    .option('--share', 'make singletons of the services that are shown to be stateless');
}

function withInterfacesFlag(command: Command): Command {
  return command.option('--interfaces', 'also extract an interface of each dependency that has private members');
}

function addCodemod(
  program: Command,
  name: CodemodName,
  description: string,
  ownFlags: ((command: Command) => Command)[],
): Command {
  const command = withPaths(program.command(name))
    .description(description)
    .option('--class <Class>', 'only this class, as Name or file#Name (repeatable)', repeated);
  for (const addFlags of [...ownFlags, withApplyFlags, withProjectFlags]) addFlags(command);
  return command.action((paths: string[], flags: CodemodFlags) => {
    const { runCodemodCommand } = require('../codemod/action') as typeof import('../codemod/action');
    return runCodemodCommand(name, paths, flags, program.args);
  });
}
