import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { isFile, realPathOf } from '../../project/disk';
import { installedPackage } from '../../project/resolution/installed-package';
import { memoise } from '../../project/helpers/memoise';
import { absoluteFoldersFrom } from '../../project/paths';
import type { Project } from '../../project/types';
import type { FileChange } from '../../source/change';
import type { FormatText, FormattingTool } from './formatting-tool';

const PACKAGE = '@biomejs/biome';
const CONFIG_NAMES = ['biome.json', 'biome.jsonc', '.biome.json', '.biome.jsonc'];
const TIME_LIMIT = 30_000;
/** `biome check` is asked about this many files at most, as it only decides whether to show a note. */
const MOST_SAMPLED = 8;

/** Formats with the project's installed Biome, which reads its own config. That is data, so no project code runs. */
export class BiomeFormatter implements FormattingTool {
  private isMissing = false;
  private readonly formatted = new Set<string>();

  constructor(private readonly project: Project) {}

  isConfiguredFor(file: string): boolean {
    return this.configFolders(this.folderOf(file)).length > 0;
  }

  async formatFor(file: string): Promise<FormatText | undefined> {
    if (!this.isConfiguredFor(file) && !this.project.dependsOn(file, PACKAGE)) return undefined;
    if (this.programFor(this.folderOf(file)) === undefined) {
      this.isMissing = true;
      return undefined;
    }
    return async (text) => {
      // For an ignored file, and where formatting is off, Biome echoes its input. If the added blank lines come back, it did so.
      const padded = `${text}\n\n`;
      const result = this.run(['format'], file, padded);
      if (result === undefined || result === padded) return undefined;
      this.formatted.add(file);
      return result;
    };
  }

  notesOn(files: readonly FileChange[]): string[] {
    if (this.isMissing) return ['Run Biome on the changed files yourself: it is not installed.'];
    const passesCheck = (file: string, text: string): boolean => this.run(['check', '--write'], file, text) === text;
    const failing = files
      .filter((file) => this.formatted.has(file.path))
      .sort((a, b) => Number(!b.before) - Number(!a.before))
      .slice(0, MOST_SAMPLED)
      .find(
        ({ path: file, before, after }) => !passesCheck(file, after) && (!before || passesCheck(file, before.text)),
      );
    if (!failing) return [];
    return [
      `\`biome check\` has more to fix, as in ${failing.path}. unnew only formats, because sorting imports changes the ` +
        'order in which modules load. To accept its fixes, add --write --fix "npx biome check --write".',
    ];
  }

  private run(command: string[], file: string, input: string): string | undefined {
    const folder = this.folderOf(file);
    const program = this.programFor(folder);
    if (program === undefined) return undefined;
    const cwd = this.configFolders(folder)[0] ?? this.project.root;
    const name = path.relative(cwd, path.join(this.project.root, file));
    const options = { cwd, input, encoding: 'utf8', timeout: TIME_LIMIT, maxBuffer: Infinity } as const;
    const { status, stdout } = spawnSync(program, [...command, `--stdin-file-path=${name}`], options);
    // Some versions print through a filter for terminals, which replaces characters such as ✔.
    return status === 0 && stdout !== '' && beyondAscii(stdout) === beyondAscii(input) ? stdout : undefined;
  }

  private folderOf(file: string): string {
    return path.dirname(path.join(this.project.root, file));
  }

  /** Nearest first. One above the project counts only if the project depends on Biome. */
  private readonly configFolders = memoise((folder: string): string[] =>
    absoluteFoldersFrom(folder)
      .filter((each) => each.startsWith(this.project.root) || this.project.dependsOn('package.json', PACKAGE))
      .filter((each) => CONFIG_NAMES.some((name) => isFile(path.join(each, name)))),
  );

  private readonly programFor = memoise((folder: string): string | undefined => {
    const installed = installedPackage(folder, PACKAGE);
    return installed && this.programOf(installed.directory);
  });

  /** The native program itself. The script that npm puts in front of it takes ten times as long as it does. */
  private readonly programOf = memoise((directory: string): string | undefined => {
    const name = process.platform === 'win32' ? 'biome.exe' : 'biome';
    return ['', '-musl']
      .map((libc) => `@biomejs/cli-${process.platform}-${process.arch}${libc}`)
      .flatMap((native) => installedPackage(realPathOf(directory) ?? directory, native) ?? [])
      .map((native) => path.join(native.directory, name))
      .find((program) => spawnSync(program, ['--version'], { timeout: TIME_LIMIT }).status === 0);
  });
}

function beyondAscii(text: string): string {
  return text.replace(/\p{ASCII}+/gu, '');
}
