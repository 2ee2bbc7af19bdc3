import { InvalidArgumentError, type Command } from 'commander';

/** The flags of every command that analyses a project. */
export interface ProjectFlags {
  entry?: string[];
  cache: boolean;
  workers?: number;
}

export function withProjectFlags(command: Command): Command {
  return command
    .option('--entry <file>', 'where the program starts, in place of what package.json says (repeatable)', repeated)
    .option('--no-cache', 'analyse afresh and store nothing')
    .option('--workers <count>', 'extra threads for parsing (default: by project size and cores)', wholeNumber);
}

export function withPaths(command: Command): Command {
  return command.argument('[paths...]', 'files or folders to work on; the whole project is analysed regardless');
}

export function withExamples(command: Command, examples: Record<string, string>): Command {
  const width = Math.max(...Object.keys(examples).map((line) => line.length));
  const lines = Object.entries(examples).map(([line, meaning]) => `  ${line.padEnd(width)}  # ${meaning}`);
  return command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(value);
}
