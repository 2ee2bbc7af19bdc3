import path from 'node:path';
import type * as Prettier from 'prettier';
import type { Project } from '../../project/types';
import type { Change, FileChange } from '../../source/change';
import { installedPackage } from '../../project/installed-package';
import { findConfig, optionsFor } from './prettier-config';

type Format = (text: string) => Promise<string>;

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** Keeps files that were formatted with Prettier that way. Any other file is left to the codemod's own style. */
export class PrettierFormatter {
  private readonly configs = new Map<string, string | undefined>();
  private readonly formats = new Map<string, Format | undefined>();
  private readonly lastResults = new Map<string, { draft: string; formatted: string }>();
  private readonly unreadable = new Set<string>();
  private hasSeenFormatted = false;

  constructor(private readonly project: Project) {}

  async format(change: Change): Promise<Change> {
    const formatted = new Map<FileChange, string>();
    // Edited files first: they show whether a project with no config really uses Prettier's defaults.
    for (const file of change.files.toSorted((a, b) => Number(!a.before) - Number(!b.before))) {
      formatted.set(file, await this.formatFile(file));
    }
    const files = change.files
      .map((file) => ({ ...file, after: formatted.get(file)! }))
      .filter((file) => file.after !== file.before?.text);
    const notes = [...this.unreadable].map(
      (config) => `Run Prettier on the changed files yourself: ${config} cannot be read without running code.`,
    );
    return { ...change, files, notes: [...change.notes, ...(files.length > 0 ? notes : [])] };
  }

  private async formatFile(file: FileChange): Promise<string> {
    if (!this.formats.has(file.path)) this.formats.set(file.path, await this.formatFor(file));
    const format = this.formats.get(file.path);
    if (!format) return file.after;
    const last = this.lastResults.get(file.path);
    if (last?.draft === file.after) return last.formatted;
    const formatted = await format(file.after).catch(() => file.after);
    this.lastResults.set(file.path, { draft: file.after, formatted });
    return formatted;
  }

  private async formatFor({ path: file, before }: FileChange): Promise<Format | undefined> {
    if (!SCRIPT.test(file)) return undefined;
    const absolute = path.join(this.project.root, file);
    const config = this.configOf(path.dirname(absolute));
    const isOwnConfig = config !== undefined && !path.relative(this.project.root, config).startsWith('..');
    if (!isOwnConfig && !this.project.dependsOn(file, 'prettier')) return undefined;
    if (!before && config === undefined && !this.hasSeenFormatted) return undefined;
    const format = await this.prettierFor(absolute, config);
    if (!format || !before) return format;
    if ((await format(before.text).catch(() => undefined)) !== before.text) return undefined;
    this.hasSeenFormatted = true;
    return format;
  }

  private async prettierFor(file: string, config: string | undefined): Promise<Format | undefined> {
    // Versions differ in their output, so the project's own formats. Ours reads the config: we know what it loads.
    const ours = require('prettier') as typeof Prettier;
    const ignorePath = path.join(this.project.root, '.prettierignore');
    if ((await ours.getFileInfo(file, { ignorePath, resolveConfig: false })).ignored) return undefined;
    const options = await optionsFor(ours, file, config).catch(() => undefined);
    if (!options) {
      if (config) this.unreadable.add(path.relative(this.project.root, config).replaceAll(path.sep, '/'));
      return undefined;
    }
    const prettier = installedPrettier(path.dirname(file)) ?? ours;
    // Before version 3 Prettier loads every plugin it finds, unless it is told to look where there are none.
    const noPlugins = Number.parseInt(prettier.version, 10) < 3 ? { pluginSearchDirs: [__dirname] } : {};
    return async (text) => prettier.format(text, { ...options, ...noPlugins, filepath: file });
  }

  private configOf(directory: string): string | undefined {
    if (!this.configs.has(directory)) this.configs.set(directory, findConfig(directory));
    return this.configs.get(directory);
  }
}

function installedPrettier(directory: string): typeof Prettier | undefined {
  const installed = installedPackage(directory, 'prettier');
  try {
    return installed && (require(installed.directory) as typeof Prettier);
  } catch {
    return undefined;
  }
}
