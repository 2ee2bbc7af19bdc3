import fs from 'node:fs';
import path from 'node:path';
import { errorCauseOf } from '../../project/disk';
import { unlessThrown } from '../../project/helpers/unless-thrown';
import { UserError } from '../../project/user-error';
import {
  createPrivately,
  errorCode,
  flushDirectory,
  isPresent,
  realPathInProject,
  STATE_DIRECTORY,
  tolerating,
  writing,
} from './disk';

const VERSION = 1;

/** A write that has begun. Whoever finds it, with no run holding the lock, restores its files. */
export const PENDING = `${STATE_DIRECTORY}/pending.json`;
/** The last finished write. Renaming `PENDING` to this is the moment a write takes effect. */
export const FINISHED = `${STATE_DIRECTORY}/journal.json`;
const DRAFT = `${STATE_DIRECTORY}/pending.tmp`;

type JournalName = typeof PENDING | typeof FINISHED;

export interface JournalEntry {
  path: string;
  /** Undefined if the write creates the file. */
  before: Buffer | undefined;
  /** SHA-256 of each content unnew may have left there. Any other content is the user's. */
  written: string[];
}

export interface Journal {
  files: JournalEntry[];
  /** Folders the write creates, parents first. */
  directories: string[];
  /** A fixer is at work on the files, so any content may be part of the write. */
  fixing?: true;
}

/** The JSON on disk. `path` is from the project root with links resolved; `before` is base64, or null for a new file. */
interface StoredJournal {
  version: number;
  files: { path: string; before: string | null; written: string[] }[];
  directories: string[];
  fixing?: unknown;
}

export function savePending(root: string, { files, directories, fixing }: Journal): void {
  const stored: StoredJournal = {
    version: VERSION,
    files: files.map((entry) => ({ ...entry, before: entry.before?.toString('base64') ?? null })),
    directories,
    fixing,
  };
  const draft = path.join(root, DRAFT);
  writing(PENDING, () => {
    try {
      createPrivately(draft, `${JSON.stringify(stored, null, 2)}\n`);
      fs.renameSync(draft, path.join(root, PENDING));
      flushDirectory(path.dirname(draft));
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

export function renameJournal(root: string, from: JournalName, to: JournalName): void {
  writing(to, () => fs.renameSync(path.join(root, from), path.join(root, to)));
  // The rename has taken effect, so to report a failure now would be untrue.
  tolerating(['ENOSPC', 'EDQUOT', 'EIO'], () => flushDirectory(path.join(root, STATE_DIRECTORY)));
}

export function removePending(root: string): void {
  writing(PENDING, () => fs.rmSync(path.join(root, PENDING), { force: true }));
}

export function hasJournal(root: string, name: JournalName): boolean {
  return fs.existsSync(path.join(root, name));
}

/** A journal may have arrived with a repository, so nothing in it is trusted. */
export function readJournal(root: string, name: JournalName): Journal | undefined {
  const file = path.join(root, name);
  if (!isPresent(file)) return undefined;
  const refusal = (problem: string): UserError =>
    new UserError(`${name} ${problem}. Nothing was changed. Check your files against version control and delete it.`);
  const stored = parse(file, name);
  if (typeof stored?.version === 'number' && stored.version > VERSION) {
    throw new UserError(`${name} has version ${stored.version}, and needs the newer unnew that wrote it.`);
  }
  if (!isJournal(stored)) throw refusal('is damaged');
  for (const target of [...stored.files.map((entry) => entry.path), ...stored.directories]) {
    if (!isPlainProjectPath(root, target)) throw refusal(`names ${target}, which is a link or not part of the project`);
  }
  return {
    files: stored.files.map((entry) => ({
      ...entry,
      before: entry.before === null ? undefined : Buffer.from(entry.before, 'base64'),
    })),
    directories: stored.directories,
    fixing: (name === PENDING && stored.fixing === true) || undefined,
  };
}

function parse(file: string, name: JournalName): Partial<StoredJournal> | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8')) as Partial<StoredJournal>;
  } catch (error) {
    if (errorCode(error) !== 'EACCES') return undefined;
    throw new UserError(
      `${name} cannot be read: ${errorCauseOf(error)}. Only the user who made the write can take it back.`,
    );
  }
}

function isJournal(stored: Partial<StoredJournal> | undefined): stored is StoredJournal {
  const isStrings = (list: unknown): boolean => Array.isArray(list) && list.every((item) => typeof item === 'string');
  const isBase64 = (text: unknown): boolean =>
    typeof text === 'string' && Buffer.from(text, 'base64').toString('base64') === text;
  return (
    stored?.version === VERSION &&
    isStrings(stored.directories) &&
    Array.isArray(stored.files) &&
    stored.files.every(
      (entry) =>
        typeof entry?.path === 'string' &&
        isStrings(entry.written) &&
        (entry.before === null || isBase64(entry.before)),
    )
  );
}

export function isPlainProjectPath(root: string, target: string): boolean {
  return unlessThrown(() => realPathInProject(root, target)) === target;
}
