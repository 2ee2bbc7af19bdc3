import { encodeSource } from '../project/encoding';
import type { Encoding } from '../project/types';
import { UserError } from '../project/user-error';
import type { FileChange } from '../source/change';

export interface FileBytes {
  path: string;
  before: Buffer | undefined;
  after: Buffer;
}

const CANNOT_HOLD: Partial<Record<Encoding, { name: string; character: RegExp }>> = {
  latin1: { name: 'Latin-1', character: /[\u{100}-\u{10ffff}]/u },
  utf8: { name: 'UTF-8', character: /\p{Surrogate}/u },
};

/** The one place where text becomes bytes, so that the diff and the write cannot disagree. */
export function toBytes(files: readonly FileChange[]): FileBytes[] {
  return files
    .filter((file) => file.after !== file.before?.text)
    .map((file) => ({ path: file.path, before: file.before && encodeSource(file.before), after: encodeAfter(file) }));
}

function encodeAfter({ path, before, after }: FileChange): Buffer {
  const encoding = before?.encoding ?? 'utf8';
  const limit = CANNOT_HOLD[encoding];
  const found = limit?.character.exec(after);
  if (limit && found) {
    const line = after.slice(0, found.index).split('\n').length;
    const codePoint = (found[0].codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    const remedy = encoding === 'utf8' ? 'Write it as an escape' : 'Save the file as UTF-8';
    throw new UserError(
      `${path} is saved as ${limit.name}, which cannot hold U+${codePoint} in its new line ${line}. ${remedy} and run again.`,
    );
  }
  return encodeSource({ text: after, encoding, bom: before?.bom ?? false });
}
