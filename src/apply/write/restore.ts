import path from 'node:path';
import { UserError } from '../../project/user-error';
import { createDurably, digest, readIfPresent, removeIfEmpty, sameBytes, STATE_DIRECTORY, writing } from './disk';
import { FINISHED, PENDING, readJournal, removePending, renameJournal } from './journal';
import type { Journal, JournalEntry } from './journal';
import { assertSwappable, discardStaged, swapFiles, type Swap } from './swap-files';

export interface Restoration {
  restored: string[];
  /** Files that the write had created. */
  removed: string[];
  /** Files left alone because someone else changed them, each with a copy of what it held before the write. */
  edited: { path: string; copy: string | undefined }[];
}

/** Takes back a write that did not finish. The caller holds the lock. */
export function restorePending(root: string): Restoration | undefined {
  const journal = readJournal(root, PENDING);
  return journal && restoreUnfinished(root, journal);
}

export function restoreUnfinished(root: string, journal: Journal): Restoration {
  for (const entry of journal.files) discardStaged(root, entry.path);
  const { swaps, edited } = compareWithDisk(root, journal);
  swapFiles(root, swaps);
  const copies = edited.map((entry) => ({ path: entry.path, copy: keepCopy(root, entry) }));
  return { ...finish(root, journal, swaps), edited: copies };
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
  swapFiles(root, swaps, () => renameJournal(root, FINISHED, PENDING));
  return { ...finish(root, journal, swaps), edited: [] };
}

function compareWithDisk(root: string, journal: Journal): { swaps: Swap[]; edited: JournalEntry[] } {
  const swaps: Swap[] = [];
  const edited: JournalEntry[] = [];
  for (const entry of journal.files) {
    const current = writing(entry.path, () => readIfPresent(path.join(root, entry.path)));
    if (sameBytes(current, entry.before)) continue;
    if (current && entry.written.includes(digest(current))) {
      swaps.push({ path: entry.path, from: current, to: entry.before });
    } else {
      edited.push(entry);
    }
  }
  return { swaps, edited };
}

function keepCopy(root: string, { path: file, before }: JournalEntry): string | undefined {
  if (!before) return undefined;
  const copy = `${STATE_DIRECTORY}/${path.basename(file)}.${digest(before).slice(0, 8)}.old`;
  writing(copy, () => createDurably(path.join(root, copy), before));
  return copy;
}

function finish(root: string, journal: Journal, swaps: Swap[]): Omit<Restoration, 'edited'> {
  for (const directory of journal.directories.toReversed()) {
    writing(directory, () => removeIfEmpty(path.join(root, directory)));
  }
  removePending(root);
  return {
    restored: swaps.filter((swap) => swap.to).map((swap) => swap.path),
    removed: swaps.filter((swap) => !swap.to).map((swap) => swap.path),
  };
}
