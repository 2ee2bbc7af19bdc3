import type { FileChange } from '../../source/change';
import { toBytes } from '../file-bytes';
import { hunkLines } from './hunks';

/**
 * A patch that `git apply` turns into the very bytes a write would save. It compares bytes, so each hunk is in its
 * file's own encoding.
 */
export function renderDiff(files: readonly FileChange[]): Buffer {
  return Buffer.concat(
    toBytes(files).flatMap(({ path, before, after }) => {
      const hunks = hunkLines(before?.toString('latin1') ?? '', after.toString('latin1'));
      const header = headerLines(path, before === undefined);
      return [Buffer.from(`${header.join('\n')}\n`), Buffer.from(`${hunks.join('\n')}\n`, 'latin1')];
    }),
  );
}

/** The same diff of decoded text, for people to read. */
export function readableDiff(file: FileChange): { header: string[]; hunks: string[] } {
  return { header: headerLines(file.path, !file.before), hunks: hunkLines(file.before?.text ?? '', file.after) };
}

/**
 * No `diff --git` line: with one, git reads paths from the top of the repository, and silently skips every file of a
 * project that lives in a subfolder.
 */
function headerLines(path: string, isNew: boolean): string[] {
  return [`--- ${isNew ? '/dev/null' : quoted(`a/${path}`)}`, `+++ ${quoted(`b/${path}`)}`];
}

function quoted(path: string): string {
  const escaped = path.replace(/["\\\p{Cc}]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
  );
  if (escaped !== path) return `"${escaped}"`;
  // The tab tells `patch` where a name with spaces ends.
  return path.includes(' ') ? `${path}\t` : path;
}
