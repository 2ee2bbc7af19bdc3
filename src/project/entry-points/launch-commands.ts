import path from 'node:path';
import { RUNNERS, type Runner } from '../../ecosystem/runners';
import { textOnDisk } from '../disk';
import { readJsonObjectIfValid, stringsIn } from '../json-file';
import { joinPath, baseName, parentOf } from '../paths';
import { isUnder, pathOfSetting, settingsIn } from '../tool-configs/settings';

export interface LaunchContext {
  root: string;
  sourceAt(path: string): string | undefined;
}

const TAKES_VALUE =
  /^(-[rCPwiIe]|--(require|import|loader|experimental-loader|conditions|project|tsconfig|env-file|ignore|ext|config|name|watch-path))$/;
const NOT_A_LAUNCH = /^(--test|--eval|--print|--check|--version|-p|-v)$/;
const SUBCOMMAND = /^(start|run|watch|restart|reload|startOrRestart|inspect)$/;
const WRAPPER = /^(\w+=.*|cross-env|env|exec|sh|bash|npx|nohup|sudo|-.*)$/;

/** The source files that a shell command starts. Nothing is run: the command is only read. */
export function launchedBy(
  context: LaunchContext,
  command: string,
  folder: string,
  seen = new Set<string>(),
): string[] {
  if (seen.has(command)) return [];
  seen.add(command);
  const launched: string[] = [];
  let cwd = folder;
  for (const words of splitCommands(command)) {
    if (words[0] === 'cd' && words[1] && !words[1].includes('$')) cwd = joinPath(cwd, words[1]);
    if (words[0] === 'echo') continue;
    const quotedCommands = words.filter((word) => /\s/.test(word));
    const nested = quotedCommands.flatMap((inner) => launchedBy(context, inner, cwd, seen));
    launched.push(...(nested.length > 0 ? nested : launchedByWords(context, words, cwd, seen)));
  }
  return launched;
}

/** A file that is run directly: source, or a shell script that starts some. */
export function launchedByFile(context: LaunchContext, file: string, cwd: string, seen = new Set<string>()): string[] {
  const source = context.sourceAt(file);
  if (source !== undefined) return [source];
  const script = /(^|\/)[^./]+(\.(ba)?sh)?$/.test(file) ? textOnDisk(path.join(context.root, file)) : undefined;
  if (script === undefined || !(file.endsWith('sh') || script.startsWith('#!'))) return [];
  // A path that starts with a variable is most often relative to the script, as in "$(dirname "$0")/../app.js".
  const commands = script.replace(/^\s*#.*/gm, '').replace(/(\$\(dirname [^)]*\)|\$\{?\w+\}?)"?\//g, (prefix) => {
    return prefix.endsWith('"/') ? '."/' : './';
  });
  const fromCwd = launchedBy(context, commands, cwd, seen);
  return fromCwd.length > 0 ? fromCwd : launchedBy(context, `${commands}\n`, parentOf(file), seen);
}

function launchedByWords(context: LaunchContext, words: string[], cwd: string, seen: Set<string>): string[] {
  const json = (name: string): Record<string, unknown> =>
    readJsonObjectIfValid(path.join(context.root, cwd, name)) ?? {};
  const sourceAt = (file: string): string[] => stringsIn(context.sourceAt(joinPath(cwd, file)));
  const runnerNamed = (word: string): Runner | undefined => RUNNERS.find(({ name }) => name.test(baseName(word)));
  const runnerAt = words.findIndex(runnerNamed);
  const runner = runnerNamed(words[runnerAt] ?? '');
  if (!runner) {
    const program = words.find((word) => !WRAPPER.test(word));
    return program && /[/.]/.test(program) ? launchedByFile(context, joinPath(cwd, program), cwd, seen) : [];
  }

  const { valueFlags = [], processFile, commandIn, pathIn } = runner;
  const rest = words.slice(runnerAt + 1);
  if (pathIn) {
    const settings = json(pathIn.config);
    const segments = Object.entries(pathIn.segments).map(([key, usual]) => String(settings[key] ?? usual));
    return rest.includes(pathIn.subcommand) ? sourceAt(segments.join('/')) : [];
  }
  const takesValue = (flag: string): boolean => TAKES_VALUE.test(flag) || valueFlags.includes(flag);
  for (const [index, word] of rest.entries()) {
    if (NOT_A_LAUNCH.test(word) || word.includes('node_modules/')) return [];
    if (word.startsWith('-') || takesValue(rest[index - 1] ?? '') || SUBCOMMAND.test(word)) continue;
    if (processFile?.name.test(word)) {
      const apps = settingsIn(context.root, joinPath(cwd, word)).filter((setting) => isUnder(setting, processFile.key));
      return apps.flatMap((app) => context.sourceAt(pathOfSetting(app, cwd)) ?? []);
    }
    const found = sourceAt(word);
    if (found.length > 0) return found;
  }
  if (!commandIn) return [];
  const command = json(commandIn.config)[commandIn.key];
  return typeof command === 'string' ? launchedBy(context, command, cwd, seen) : sourceAt('.');
}

export function splitCommands(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const token of script.replace(/\\\r?\n/g, ' ').match(/(?:"[^"]*"|'[^']*'|[^\s"';&|])+|[;&|\n]+/g) ?? []) {
    if (/^[;&|\n]/.test(token)) commands.push([]);
    else commands.at(-1)?.push(token.replace(/"([^"]*)"|'([^']*)'/g, '$1$2').replaceAll('\\', '/'));
  }
  return commands;
}
