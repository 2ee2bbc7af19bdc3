import { randomBytes, randomInt } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { unlessThrown } from '../../project/helpers/unless-thrown';
import { UserError } from '../../project/user-error';
import { sha256, errorCode, isPresent, removeIfEmpty, STATE_DIRECTORY, tolerating, writing } from './disk';

const LOCK_NAME = /^lock-(?<host>[0-9a-f]+)-(?<pid>[1-9]\d*)-(?<started>\d+)-[0-9a-f]+$/;
const ATTEMPTS = 5;
const UNKNOWN_START = '0';

export interface Lock {
  /** After a command such as `git clean`, which removes the lock with its folder. */
  renew(): void;
  release(): void;
}

/**
 * Takes the project for one run.
 *
 * Each run announces itself in a file of its own and then looks for others. Unlike with one shared lock file, clearing
 * away a dead run's file can never remove the lock that a third run has just taken.
 */
export async function lockProject(root: string): Promise<Lock> {
  const directory = path.join(root, STATE_DIRECTORY);
  const started = processStatus(process.pid)?.started ?? UNKNOWN_START;
  const own = `lock-${thisHost()}-${process.pid}-${started}-${randomBytes(4).toString('hex')}`;
  const release = (): void => writing(STATE_DIRECTORY, () => withdraw(directory, own));
  const renew = (): void => {
    if (isPresent(path.join(directory, own))) return;
    const rival = writing(STATE_DIRECTORY, () => announce(directory, own));
    if (rival !== undefined) throw heldBy(rival);
  };
  for (let attempt = 1; ; attempt++) {
    const rival = writing(STATE_DIRECTORY, () => announce(directory, own));
    if (rival === undefined) return { renew, release };
    release();
    if (attempt === ATTEMPTS) throw heldBy(rival);
    // Two runs that start together both step back; the pause lets one of them in.
    await sleep(randomInt(10, 80));
  }
}

function heldBy(rival: string): UserError {
  return new UserError(
    `Another unnew (process ${LOCK_NAME.exec(rival)?.groups?.pid}) is writing to this project. ` +
      `Wait for it, or if it is gone, delete ${STATE_DIRECTORY}/${rival}.`,
  );
}

/** Returns the lock file of a run that is still alive, if there is one. */
function announce(directory: string, own: string): string | undefined {
  tolerating(['EEXIST'], () => fs.mkdirSync(directory));
  if (!fs.lstatSync(directory).isDirectory()) {
    throw new UserError(`${STATE_DIRECTORY} must be a folder, not a file or a link: unnew keeps its journal there.`);
  }
  try {
    fs.closeSync(fs.openSync(path.join(directory, own), 'wx'));
    ignoreInGit(directory);
  } catch (error) {
    withdraw(directory, own);
    throw error;
  }
  for (const name of fs.readdirSync(directory)) {
    const holder = name === own ? undefined : LOCK_NAME.exec(name)?.groups;
    if (!holder) continue;
    if (holder.host !== thisHost() || isRunning(Number(holder.pid), holder.started)) return name;
    fs.rmSync(path.join(directory, name), { force: true });
  }
  return undefined;
}

function ignoreInGit(directory: string): void {
  const file = path.join(directory, '.gitignore');
  // An empty one is what a kill or a full disk leaves.
  if (fs.lstatSync(file, { throwIfNoEntry: false })?.size === 0) fs.rmSync(file, { force: true });
  tolerating(['EEXIST'], () => fs.writeFileSync(file, '*\n', { flag: 'wx' }));
}

function withdraw(directory: string, own: string): void {
  fs.rmSync(path.join(directory, own), { force: true });
  tolerating(['ENOENT'], () => {
    if (fs.readdirSync(directory).some((name) => name !== '.gitignore')) return;
    fs.rmSync(path.join(directory, '.gitignore'), { force: true });
    removeIfEmpty(directory);
    // A run that came in just now saw the file that has since been removed.
    if (fs.existsSync(directory)) ignoreInGit(directory);
  });
}

function thisHost(): string {
  return sha256(os.hostname()).slice(0, 8);
}

function isRunning(pid: number, started = UNKNOWN_START): boolean {
  const status = processStatus(pid);
  if (status) return !status.isZombie && (started === UNKNOWN_START || status.started === started);
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Process ids are reused, in containers on every run. On Linux the start time tells two holders of one id apart. */
function processStatus(pid: number): { started: string; isZombie: boolean } | undefined {
  const line = unlessThrown(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = line?.slice(line.lastIndexOf(')') + 2).split(' ');
  return fields && { started: fields[19] ?? UNKNOWN_START, isZombie: fields[0] === 'Z' };
}
