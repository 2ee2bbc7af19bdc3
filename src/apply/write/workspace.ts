import { AsyncLocalStorage } from 'node:async_hooks';
import { FINISHED, hasJournal, PENDING } from './journal';
import { lockProject } from './lock';
import { restoreFinished, restorePending, type Restoration } from './restore';

const lockedRoot = new AsyncLocalStorage<string>();

/** Runs `work` as the only writer of the project, once a write that was cut short has been taken back. May nest. */
export async function exclusively<T>(
  root: string,
  work: (recovered: Restoration | undefined) => T | Promise<T>,
): Promise<T> {
  if (lockedRoot.getStore() === root) return work(undefined);
  const release = await lockProject(root);
  try {
    return await lockedRoot.run(root, work, restorePending(root));
  } finally {
    release();
  }
}

/** Takes back a write that was cut short. Touches nothing if there is none. */
export async function recover(root: string): Promise<Restoration | undefined> {
  return hasJournal(root, PENDING) ? exclusively(root, (recovered) => recovered) : undefined;
}

/** Takes back the last write, finished or not. Undefined if there is none. */
export async function undo(root: string): Promise<Restoration | undefined> {
  if (!hasJournal(root, PENDING) && !hasJournal(root, FINISHED)) return undefined;
  return exclusively(root, (recovered) => recovered ?? restoreFinished(root));
}
