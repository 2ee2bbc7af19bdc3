import path from 'node:path';
import type * as Prettier from 'prettier';
import { unlessThrown } from '../../project/helpers/unless-thrown';
import type { Project } from '../../project/types';
import { installedPackage } from '../../project/resolution/installed-package';
import { memoise } from '../../project/helpers/memoise';
import type { FormatText, FormattingTool } from './formatting-tool';
import { findConfig, optionsFor } from './prettier-config';
import { toProjectPath } from '../../project/paths';

export class PrettierFormatter implements FormattingTool {
  private readonly configIn = memoise(findConfig);
  private readonly unreadable = new Set<string>();

  constructor(private readonly project: Project) {}

  isConfiguredFor(file: string): boolean {
    return this.configIn(path.dirname(path.join(this.project.root, file))) !== undefined;
  }

  async formatFor(file: string): Promise<FormatText | undefined> {
    const absolute = path.join(this.project.root, file);
    const config = this.configIn(path.dirname(absolute));
    const isOwnConfig = config !== undefined && !path.relative(this.project.root, config).startsWith('..');
    return isOwnConfig || this.project.dependsOn(file, 'prettier') ? this.prettierFor(absolute, config) : undefined;
  }

  notesOn(): string[] {
    return [...this.unreadable].map(
      (config) => `Run Prettier on the changed files yourself: ${config} cannot be read without running code.`,
    );
  }

  private async prettierFor(file: string, config: string | undefined): Promise<FormatText | undefined> {
    // Versions differ in their output, so the project's own formats. Ours reads the config: we know what it loads.
    const ours = require('prettier') as typeof Prettier;
    const ignorePath = path.join(this.project.root, '.prettierignore');
    if ((await ours.getFileInfo(file, { ignorePath, resolveConfig: false })).ignored) return undefined;
    const options = await optionsFor(ours, file, config).catch(() => undefined);
    if (!options) {
      if (config) this.unreadable.add(toProjectPath(this.project.root, config));
      return undefined;
    }
    const prettier = installedPrettier(path.dirname(file)) ?? ours;
    // Before version 3 Prettier loads every plugin it finds, unless it is told to look where there are none.
    const noPlugins = Number.parseInt(prettier.version, 10) < 3 ? { pluginSearchDirs: [__dirname] } : {};
    const format = async (text: string): Promise<string> =>
      prettier.format(text, { ...options, ...noPlugins, filepath: file });
    return (text) => format(text).catch(() => undefined);
  }
}

function installedPrettier(directory: string): typeof Prettier | undefined {
  const installed = installedPackage(directory, 'prettier');
  return installed && unlessThrown(() => require(installed.directory) as typeof Prettier);
}
