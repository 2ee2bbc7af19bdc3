import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../project/user-error';

export const STATE_DIRECTORY = '.unnew';
const NEVER_WRITTEN = new Set([STATE_DIRECTORY, '.git', 'node_modules']);

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program holds it open',
  ENOENT: 'it or its folder was removed meanwhile',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs `action`, and turns a failure of the system into one line that names the file. */
export function writing<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    throw new UserError(`Cannot write ${file}: ${CAUSES[code] ?? code}.`);
  }
}

export function sha256(bytes: Buffer | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function readIfPresent(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** What a file of the project holds, for a write that concerns it. */
export function contentOf(root: string, file: string): Buffer | undefined {
  return writing(file, () => readIfPresent(path.join(root, file)));
}

export function sameBytes(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

export function isPresent(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

/** The project path that a write to `file` really lands on. Throws if that is not among the project's own files. */
export function realPathInProject(root: string, file: string): string {
  const real = writing(file, () => {
    let present = path.resolve(root, file);
    const missing: string[] = [];
    for (; !isPresent(present); present = path.dirname(present)) missing.unshift(path.basename(present));
    if (!fs.existsSync(present)) throw new UserError(`Cannot write ${file}: it is behind a broken symbolic link.`);
    return path.relative(root, path.join(fs.realpathSync(present), ...missing));
  });
  const parts = real.split(path.sep);
  if (real === '' || parts[0] === '..' || path.isAbsolute(real)) {
    throw new UserError(`Cannot write ${file}: it leads outside the project.`);
  }
  const reserved = parts.find((part) => NEVER_WRITTEN.has(part.toLowerCase()));
  if (reserved) throw new UserError(`Cannot write ${file}: it is inside ${reserved}.`);
  return parts.join('/');
}

/** Creates `file` and waits until it is on the disk. Whatever had that name goes first, so no link is followed. */
export function createDurably(file: string, bytes: Buffer | string, like?: fs.Stats, mode = like?.mode): void {
  fs.rmSync(file, { force: true });
  const descriptor = fs.openSync(file, 'wx', mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (like) {
      tolerating(['EPERM', 'EINVAL', 'ENOTSUP'], () => fs.fchownSync(descriptor, like.uid, like.gid));
      tolerating(['EPERM', 'ENOTSUP'], () => fs.fchmodSync(descriptor, like.mode));
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** For copies of the user's files, which others may not be allowed to read. */
export function createPrivately(file: string, bytes: Buffer | string): void {
  createDurably(file, bytes, undefined, 0o600);
}

/** Makes the renames in a folder survive a power cut, on systems that can. */
export function flushDirectory(directory: string): void {
  tolerating(['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP', 'EACCES'], () => {
    const descriptor = fs.openSync(directory, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

export function removeIfEmpty(directory: string): void {
  tolerating(['ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR'], () => fs.rmdirSync(directory));
}

/** `directories` are project paths, parents first. */
export function removeEmptyDirectories(root: string, directories: Iterable<string>): void {
  for (const directory of [...directories].reverse())
    writing(directory, () => removeIfEmpty(path.join(root, directory)));
}

export function tolerating(codes: string[], action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!codes.includes(errorCode(error) ?? '')) throw error;
  }
}
