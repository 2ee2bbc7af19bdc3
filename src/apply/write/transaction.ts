import path from 'node:path';
import { UserError } from '../../project/user-error';
import type { FileChange } from '../../source/change';
import { toBytes, type FileBytes } from '../file-bytes';
import { digest, isPresent, realPathInProject, removeIfEmpty, sameBytes, writing } from './disk';
import {
  FINISHED,
  PENDING,
  removePending,
  renameJournal,
  savePending,
  type Journal,
  type JournalEntry,
} from './journal';
import { restoreUnfinished } from './restore';
import { assertSwappable, swapFiles, type Swap } from './swap-files';

/** Puts one version of a change on the disk, in place of the version before it. */
export type PutOnDisk = (files: readonly FileChange[]) => void;

/**
 * Keeps what `work` put on the disk last if it returns, and restores every file if it throws. If the process dies
 * instead, the next run restores them. The caller holds the lock.
 */
export async function inTransaction<T>(root: string, work: (put: PutOnDisk) => T | Promise<T>): Promise<T> {
  const transaction = new Transaction(root);
  try {
    const result = await work((files) => transaction.put(files));
    transaction.commit();
    return result;
  } catch (error) {
    const outcome = transaction.rollBack();
    if (error instanceof UserError) error.message += ` ${outcome}`;
    throw error;
  }
}

class Transaction {
  private readonly entries = new Map<string, JournalEntry>();
  private readonly directories = new Set<string>();
  private onDisk = new Map<string, FileBytes>();
  private versions = 0;

  constructor(private readonly root: string) {}

  put(files: readonly FileChange[]): void {
    const wanted = this.byRealPath(toBytes(files));
    const swaps = this.swapsTo(wanted);
    if (swaps.length === 0) return;
    for (const swap of swaps) assertSwappable(this.root, swap);
    for (const [file, bytes] of wanted) this.record(file, bytes);
    savePending(this.root, this.journal());
    swapFiles(this.root, swaps);
    this.onDisk = wanted;
    this.versions += 1;
  }

  commit(): void {
    if (this.onDisk.size === 0) {
      // The journal of the write before stays, so that it can still be undone.
      this.removeUnusedDirectories();
      removePending(this.root);
      return;
    }
    if (this.versions > 1) {
      this.removeUnusedDirectories();
      const files = [...this.onDisk].map(([path, { before, after }]) => ({ path, before, written: [digest(after)] }));
      savePending(this.root, { files, directories: [...this.directories] });
    }
    renameJournal(this.root, PENDING, FINISHED);
  }

  /** Works from memory, since a test command such as `git clean` may have removed the journal. Says how it went. */
  rollBack(): string {
    try {
      const { edited } = restoreUnfinished(this.root, this.journal());
      const copies = edited.flatMap(({ path, copy }) => (copy ? `${path} in ${copy}` : []));
      if (copies.length === 0) return 'Nothing was written.';
      return `Edited files were left alone and the others restored. Earlier text: ${copies.join(', ')}.`;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return 'Some files could not be restored yet; the next run of unnew restores them.';
    }
  }

  private journal(): Journal {
    return { files: [...this.entries.values()], directories: [...this.directories] };
  }

  /** Writing to where a link points keeps the link. */
  private byRealPath(files: FileBytes[]): Map<string, FileBytes> {
    const found = new Map<string, FileBytes>();
    for (const file of files) {
      const real = realPathInProject(this.root, file.path);
      const twin = found.get(real);
      if (twin && !twin.after.equals(file.after)) {
        throw new UserError(`Cannot write ${file.path}: it is the same file as ${twin.path}, which needs other edits.`);
      }
      found.set(real, file);
    }
    return found;
  }

  private swapsTo(wanted: Map<string, FileBytes>): Swap[] {
    return [...new Map([...this.onDisk, ...wanted])]
      .map(([path, { before }]) => ({
        path,
        from: this.onDisk.get(path)?.after ?? before,
        to: wanted.get(path)?.after ?? before,
      }))
      .filter((swap) => !sameBytes(swap.from, swap.to));
  }

  private record(file: string, { before, after }: FileBytes): void {
    const written = new Set(this.entries.get(file)?.written).add(digest(after));
    this.entries.set(file, { path: file, before, written: [...written] });
    const missing: string[] = [];
    for (let up = path.posix.dirname(file); !isPresent(path.join(this.root, up)); up = path.posix.dirname(up)) {
      missing.unshift(up);
    }
    for (const directory of missing) this.directories.add(directory);
  }

  private removeUnusedDirectories(): void {
    for (const directory of [...this.directories].reverse()) {
      writing(directory, () => removeIfEmpty(path.join(this.root, directory)));
    }
  }
}
