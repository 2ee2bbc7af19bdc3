import { AsyncLocalStorage } from 'node:async_hooks';
import { FINISHED, hasJournal, PENDING } from './journal';
import { lockProject, type Lock } from './lock';
import { restoreFinished, restorePending, type Restoration } from './restore';

const held = new AsyncLocalStorage<{ root: string; lock: Lock }>();

/** Runs `work` as the only writer of the project, once a write that was cut short has been taken back. May nest. */
export async function exclusively<T>(
  root: string,
  work: (recovered: Restoration | undefined) => T | Promise<T>,
): Promise<T> {
  if (held.getStore()?.root === root) return work(undefined);
  const lock = await lockProject(root);
  try {
    return await held.run({ root, lock }, work, restorePending(root));
  } finally {
    lock.release();
  }
}

/** Within `exclusively`: takes the lock again if its file has been removed. */
export function renewLock(): void {
  held.getStore()?.lock.renew();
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
