import { SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import { obtain } from '../../project/helpers/collections';
import type { Project } from '../../project/types';
import type { Change, FileChange } from '../../source/change';
import { BiomeFormatter } from './biome-formatter';
import type { FormatText, FormattingTool } from './formatting-tool';
import { formattingChangesOnly } from './own-layout';
import { PrettierFormatter } from './prettier-formatter';

/** Keeps files that were formatted with one of the project's tools that way. Others keep the codemod's own style. */
export class ProjectFormatter {
  private readonly tools: FormattingTool[];
  /** Those that some edited file has shown to be in use. */
  private readonly proven = new Set<FormattingTool>();
  private readonly formats = new Map<string, FormatText | undefined>();
  /** For each file, from a text to the formatted one. Variants of a change mostly repeat each other's texts. */
  private readonly results = new Map<string, Map<string, string>>();

  constructor(project: Project) {
    this.tools = [new BiomeFormatter(project), new PrettierFormatter(project)];
  }

  async format(change: Change): Promise<Change> {
    const formatted = new Map<FileChange, string>();
    // Edited files first: they show which tool a new file should get.
    for (const file of change.files.toSorted((a, b) => Number(!a.before) - Number(!b.before))) {
      formatted.set(file, await this.formatFile(file));
    }
    const files = change.files
      .map((file) => ({ ...file, after: formatted.get(file) ?? file.after }))
      .filter((file) => file.after !== file.before?.text);
    const scripts = files.filter(({ path }) => SCRIPT_EXTENSION.test(path));
    const notes = scripts.length > 0 ? this.tools.flatMap((tool) => tool.notesOn(scripts)) : [];
    return { ...change, files, notes: [...change.notes, ...notes] };
  }

  private async formatFile(file: FileChange): Promise<string> {
    if (!this.formats.has(file.path)) this.formats.set(file.path, await this.formatFor(file));
    const format = this.formats.get(file.path);
    if (!format) return file.after;
    const known = obtain(this.results, file.path, () => new Map<string, string>());
    const formatted = known.get(file.after) ?? (await format(file.after)) ?? file.after;
    known.set(file.after, formatted);
    return formatted;
  }

  private async formatFor({ path, before }: FileChange): Promise<FormatText | undefined> {
    if (!SCRIPT_EXTENSION.test(path)) return undefined;
    let changesOnly: FormatText | undefined;
    for (const tool of new Set([...this.proven, ...this.tools])) {
      if (!before && !this.proven.has(tool) && !tool.isConfiguredFor(path)) continue;
      const format = await tool.formatFor(path);
      if (!format) continue;
      if (!before) return format;
      const formatted = await format(before.text);
      if (formatted === before.text) {
        this.proven.add(tool);
        return format;
      }
      if (formatted !== undefined && tool.isConfiguredFor(path))
        changesOnly ??= formattingChangesOnly(format, before.text, formatted);
    }
    return changesOnly;
  }
}
