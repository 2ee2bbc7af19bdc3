import path from 'node:path';
import { UserError } from '../../project/user-error';
import {
  contentOf,
  createPrivately,
  removeEmptyDirectories,
  sameBytes,
  sha256,
  STATE_DIRECTORY,
  writing,
} from './disk';
import {
  FINISHED,
  PENDING,
  readJournal,
  removePending,
  renameJournal,
  type Journal,
  type JournalEntry,
} from './journal';
import { assertSwappable, discardStaged, swapFiles, type Swap } from './swap-files';

export interface Restoration {
  restored: string[];
  /** Files that the write had created. */
  removed: string[];
  /** Files left alone because someone else changed them, each with a copy of what it held before the write. */
  edited: { path: string; copy: string | undefined }[];
  /** Files restored after a fixer was cut short, each with a copy of what it held, in case that was the user's edit. */
  displaced?: { path: string; copy: string | undefined }[];
}

/** Takes back a write that did not finish. The caller holds the lock. */
export function restorePending(root: string): Restoration | undefined {
  const journal = readJournal(root, PENDING);
  return journal && restoreUnfinished(root, journal);
}

export function restoreUnfinished(root: string, journal: Journal): Restoration {
  for (const entry of journal.files) discardStaged(root, entry.path);
  const { swaps, edited } = compareWithDisk(root, journal);
  if (journal.fixing) return restoreFixed(root, journal, swaps, edited);
  swapFiles(root, swaps);
  const copies = edited.map(({ path, before }) => ({ path, copy: keepCopy(root, path, before) }));
  return { ...finish(root, journal, swaps), edited: copies };
}

/** To leave what a fixer has touched would leave half of the change in place. */
function restoreFixed(root: string, journal: Journal, known: Swap[], unknown: JournalEntry[]): Restoration {
  const fixed = unknown.map(({ path, before }) => ({ path, from: contentOf(root, path), to: before }));
  const displaced = fixed.map(({ path, from }) => ({ path, copy: keepCopy(root, path, from) }));
  const swaps = [...known, ...fixed];
  swapFiles(root, swaps);
  return { ...finish(root, journal, swaps), edited: [], displaced };
}

/** Takes back the last finished write, whole or not at all. The caller holds the lock. */
export function restoreFinished(root: string): Restoration | undefined {
  const journal = readJournal(root, FINISHED);
  if (!journal) return undefined;
  const { swaps, edited } = compareWithDisk(root, journal);
  if (edited.length > 0) {
    const names = edited.map((entry) => entry.path).join(', ');
    throw new UserError(`Nothing was undone, because that would lose what was changed since the write in ${names}.`);
  }
  for (const swap of swaps) assertSwappable(root, swap);
  // From the rename on this is an unfinished write like any other, which the next run takes back if this one dies.
  renameJournal(root, FINISHED, PENDING);
  let hasBegun = false;
  try {
    swapFiles(root, swaps, () => (hasBegun = true));
  } catch (error) {
    if (!hasBegun) renameJournal(root, PENDING, FINISHED);
    throw error;
  }
  return { ...finish(root, journal, swaps), edited: [] };
}

function compareWithDisk(root: string, journal: Journal): { swaps: Swap[]; edited: JournalEntry[] } {
  const swaps: Swap[] = [];
  const edited: JournalEntry[] = [];
  for (const entry of journal.files) {
    const current = contentOf(root, entry.path);
    if (sameBytes(current, entry.before)) continue;
    if (current && entry.written.includes(sha256(current))) {
      swaps.push({ path: entry.path, from: current, to: entry.before });
    } else {
      edited.push(entry);
    }
  }
  return { swaps, edited };
}

function keepCopy(root: string, file: string, bytes: Buffer | undefined): string | undefined {
  if (!bytes) return undefined;
  const copy = `${STATE_DIRECTORY}/${path.basename(file)}.${sha256(bytes).slice(0, 8)}.old`;
  writing(copy, () => createPrivately(path.join(root, copy), bytes));
  return copy;
}

function finish(root: string, journal: Journal, swaps: Swap[]): Omit<Restoration, 'edited'> {
  removeEmptyDirectories(root, journal.directories);
  removePending(root);
  return {
    restored: swaps.filter((swap) => swap.to).map((swap) => swap.path),
    removed: swaps.filter((swap) => !swap.to).map((swap) => swap.path),
  };
}
