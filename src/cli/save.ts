import fs from 'node:fs';
import path from 'node:path';
import { errorCauseOf, realPathOf, statOf } from '../project/disk';
import { UserError } from '../project/user-error';

/** Writes a result to a file that the user named. If that fails, an earlier file of the name is still whole. */
export function save(file: string, text: string): void {
  const target = realPathOf(file) ?? path.resolve(file);
  const existing = statOf(target);
  const staged = `${target}.${process.pid}.tmp`;
  try {
    // A pipe or a device cannot be replaced, only written to.
    if (existing && !existing.isFile()) return fs.writeFileSync(target, text);
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(staged, text, { mode: existing?.mode });
    fs.renameSync(staged, target);
  } catch (error) {
    if (statOf(staged)) fs.rmSync(staged);
    throw new UserError(`cannot write ${file}: ${errorCauseOf(error)}`);
  }
}
