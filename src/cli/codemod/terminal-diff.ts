import { createColors } from 'picocolors';
import { readableDiff } from '../../apply/diff/unified-diff';
import type { FileChange } from '../../source/change';

/** Control characters could redraw the screen, and direction marks reorder what the reviewer reads. */
const ACTIVE = /(?!\t)[\p{Cc}\p{Bidi_Control}]/gu;

export function inert(line: string): string {
  return line.replace(/\r$/, '').replace(ACTIVE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16).padStart(4, '0')}`;
  });
}

/** For reading only: it is decoded and escaped, so it is no patch. */
export function terminalDiff(files: readonly FileChange[], coloured: boolean): string {
  const { bold, cyan, green, red } = createColors(coloured);
  const paints: Record<string, (text: string) => string> = { '+': green, '-': red, '@': cyan };
  return files
    .map(readableDiff)
    .flatMap(({ header, hunks }) => [
      ...header.map((line) => bold(inert(line))),
      ...hunks.map((line) => (paints[line.charAt(0)] ?? String)(inert(line))),
    ])
    .map((line) => `${line}\n`)
    .join('');
}
