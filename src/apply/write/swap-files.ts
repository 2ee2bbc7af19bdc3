import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../project/user-error';
import { createDurably, sha256, flushDirectory, isPresent, readIfPresent, sameBytes, writing } from './disk';

/** Undefined stands for a file that is not there. */
export interface Swap {
  path: string;
  from: Buffer | undefined;
  to: Buffer | undefined;
}

/**
 * Replaces each file by a rename, so that none is ever half written. All new contents are saved first: a full disk
 * shows before anything has changed. `whenStaged` runs between the two phases.
 */
export function swapFiles(root: string, swaps: readonly Swap[], whenStaged?: () => void): void {
  try {
    for (const swap of swaps) writing(swap.path, () => stage(root, swap));
    whenStaged?.();
    for (const swap of swaps) writing(swap.path, () => replace(root, swap));
  } catch (error) {
    for (const swap of swaps) discardStaged(root, swap.path);
    throw error;
  }
  for (const directory of new Set(swaps.map((swap) => path.dirname(swap.path)))) {
    writing(directory, () => flushDirectory(path.join(root, directory)));
  }
}

export function assertSwappable(root: string, swap: Swap): void {
  writing(swap.path, () => {
    assertUnedited(root, swap);
    if (!swap.from) return;
    // A rename ignores the mode of the file it replaces, but whoever made it read-only meant it.
    const file = path.join(root, swap.path);
    if ((fs.statSync(file).mode & 0o222) === 0) throw new UserError(`Cannot write ${swap.path}: it is read-only.`);
    fs.accessSync(file, fs.constants.W_OK);
  });
}

export function discardStaged(root: string, file: string): void {
  const staged = stagedName(root, file);
  writing(file, () => isPresent(staged) && fs.unlinkSync(staged));
}

function assertUnedited(root: string, swap: Swap): void {
  if (sameBytes(readIfPresent(path.join(root, swap.path)), swap.from)) return;
  throw new UserError(`Cannot write ${swap.path}: it was ${swap.from ? 'edited' : 'created'} while unnew was running.`);
}

function stage(root: string, swap: Swap): void {
  if (!swap.to) return;
  const file = path.join(root, swap.path);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  createDurably(stagedName(root, swap.path), swap.to, fs.statSync(file, { throwIfNoEntry: false }));
}

function replace(root: string, swap: Swap): void {
  assertUnedited(root, swap);
  const file = path.join(root, swap.path);
  if (swap.to) fs.renameSync(stagedName(root, swap.path), file);
  else fs.unlinkSync(file);
}

/** Beside the file, since a rename cannot cross file systems; predictable, so that recovery finds it. */
function stagedName(root: string, file: string): string {
  return path.join(root, path.dirname(file), `.unnew-${sha256(file).slice(0, 16)}.tmp`);
}
