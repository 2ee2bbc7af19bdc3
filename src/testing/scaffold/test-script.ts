// What package.json says about running the unit tests. It is only read.
import type { TestRunner } from '../../ecosystem/testing/types';
import { splitCommands } from '../../project/entry-points/launch-commands';
import { isJsonObject, stringsIn } from '../../project/json-file';
import { baseName } from '../../project/paths';
import type { Project } from '../../project/types';

const UNIT_SCRIPTS = ['test:unit', 'test'];

/** The words after the runner's name in the script that runs the unit tests. Undefined if it does not start that. */
export function scriptArguments(project: Project, path: string, runner: TestRunner): string[] | undefined {
  const { scripts } = project.manifestOf(path);
  const byName = isJsonObject(scripts) ? scripts : {};
  const others = Object.keys(byName).filter((name) => name.endsWith(`:${runner.name}`));
  const commands = [...UNIT_SCRIPTS, ...others].flatMap((name) => stringsIn(byName[name]).flatMap(splitCommands));
  const programs = [runner.package, ...(runner.otherCommands ?? [])];
  const isRunner = (word: string): boolean => programs.includes(baseName(word).replace(/\.js$/, ''));
  const words = commands.find((it) => it.some(isRunner));
  return words?.slice(words.findIndex(isRunner) + 1);
}

/** What runs one test, given its file. */
export function commandFor(project: Project, path: string, runner: TestRunner): string[] {
  const { command, scriptFlags = [] } = runner.writing;
  const words = scriptArguments(project, path, runner) ?? [];
  const isKept = (word: string, index: number): boolean =>
    [word.split('=')[0], words[index - 1]].some((it) => it !== undefined && scriptFlags.includes(it));
  return [...command.split(' '), ...words.filter(isKept)];
}
