import path from 'node:path';
import { UserError } from '../../project/user-error';
import type { FileChange } from '../../source/change';
import { toBytes, type FileBytes } from '../file-bytes';
import { contentOf, isPresent, realPathInProject, removeEmptyDirectories, sameBytes, sha256 } from './disk';
import {
  FINISHED,
  hasJournal,
  isPlainProjectPath,
  PENDING,
  removePending,
  renameJournal,
  savePending,
  type Journal,
  type JournalEntry,
} from './journal';
import { restoreUnfinished } from './restore';
import { assertSwappable, swapFiles, type Swap } from './swap-files';
import { renewLock } from './workspace';

/**
 * Keeps what `work` put on the disk last if it returns, and restores every file if it throws. If the process dies
 * instead, the next run restores them. The caller holds the lock.
 */
export async function inTransaction<T>(root: string, work: (transaction: Transaction) => T | Promise<T>): Promise<T> {
  const transaction = new Transaction(root);
  try {
    const result = await work(transaction);
    transaction.commit();
    return result;
  } catch (error) {
    const outcome = transaction.rollBack();
    if (error instanceof UserError) error.message += ` ${outcome}`;
    throw error;
  }
}

export class Transaction {
  private readonly entries = new Map<string, JournalEntry>();
  private readonly directories = new Set<string>();
  private onDisk = new Map<string, FileBytes>();
  private versions = 0;

  constructor(readonly root: string) {}

  /** Puts one version of a change on the disk, in place of the version before it. */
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

  /** Runs tests, which may tidy up as `git clean` does. The journal and the new files are then put back. */
  async whileTesting<T>(run: () => Promise<T>): Promise<T> {
    const result = await run();
    renewLock();
    if (this.entries.size > 0 && !hasJournal(this.root, PENDING)) savePending(this.root, this.journal());
    const missing: Swap[] = [];
    for (const [file, { before, after }] of this.onDisk) {
      const found = contentOf(this.root, file);
      if (!found && !before) missing.push({ path: file, from: undefined, to: after });
      else if (sameBytes(found, before)) throw new UserError(`The test command took back the change to ${file}.`);
    }
    swapFiles(this.root, missing);
    return result;
  }

  /**
   * Runs a command that edits the files of the change, and perhaps some of the `otherFiles`, which are given with their
   * old bytes. Its edits become part of the write, even if it fails. Returns all that the write now consists of.
   */
  async whileFixing<T>(
    otherFiles: ReadonlyMap<string, Buffer>,
    run: () => Promise<T>,
  ): Promise<{ result: T; files: FileBytes[] }> {
    // One that has changed since it was read holds an edit of the user's, which is not ours to take back.
    const untouched = [...otherFiles]
      .filter(([file, bytes]) => !this.onDisk.has(file) && sameBytes(contentOf(this.root, file), bytes))
      .filter(([file]) => isPlainProjectPath(this.root, file))
      .map(([file, bytes]): [string, FileBytes] => [file, { path: file, before: bytes, after: bytes }]);
    const watched = new Map([...this.onDisk, ...untouched]);
    const guarded = untouched
      .filter(([file]) => !this.entries.has(file))
      .map(([file, { before }]) => ({ path: file, before, written: [] }));
    const { files, directories } = this.journal();
    savePending(this.root, { files: [...files, ...guarded], directories, fixing: true });
    const result = await run().finally(() => this.adopt(watched));
    return { result, files: [...this.onDisk.values()] };
  }

  commit(): void {
    if (this.onDisk.size === 0) {
      // The journal of the write before stays, so that it can still be undone.
      removeEmptyDirectories(this.root, this.directories);
      removePending(this.root);
      return;
    }
    if (this.versions > 1) {
      removeEmptyDirectories(this.root, this.directories);
      const files = [...this.onDisk].map(([path, { before, after }]) => ({ path, before, written: [sha256(after)] }));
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

  private adopt(watched: ReadonlyMap<string, FileBytes>): void {
    const missing: Swap[] = [];
    for (const [file, bytes] of watched) {
      const found = contentOf(this.root, file);
      if (!found) missing.push({ path: file, from: undefined, to: bytes.after });
      const adopted = { ...bytes, after: found ?? bytes.after };
      this.onDisk.delete(file);
      if (sameBytes(adopted.after, adopted.before)) continue;
      this.onDisk.set(file, adopted);
      this.record(file, adopted);
    }
    this.versions += 1;
    renewLock();
    swapFiles(this.root, missing);
    savePending(this.root, this.journal());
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
    const written = new Set(this.entries.get(file)?.written).add(sha256(after));
    this.entries.set(file, { path: file, before, written: [...written] });
    const missing: string[] = [];
    for (let up = path.posix.dirname(file); !isPresent(path.join(this.root, up)); up = path.posix.dirname(up)) {
      missing.unshift(up);
    }
    for (const directory of missing) this.directories.add(directory);
  }
}
