import type { FileChange } from '../../source/change';

/** Undefined if the tool fails on the text, or is set to pass it by. */
export type FormatText = (text: string) => Promise<string | undefined>;

/** A formatter that a project may use. */
export interface FormattingTool {
  /** Whether a config file applies, which says more than a dependency on the tool does. */
  isConfiguredFor(file: string): boolean;
  /** Undefined if the project does not use the tool there, or it cannot be run. */
  formatFor(file: string): Promise<FormatText | undefined>;
  /** What the user still has to do about these files, once they are formatted. */
  notesOn(files: readonly FileChange[]): string[];
}
