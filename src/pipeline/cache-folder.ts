import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const UNUSED_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

/** Creates the folder if need be, and clears out what no run has written for a month. Throws if it is not writable. */
export function prepareCacheFolder(): string {
  const folder = cacheFolder();
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const name of fs.readdirSync(folder).filter((entry) => /^\w+\.(facts|report|outcome)(\.\d+)?$/.test(entry))) {
    const written = fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - written > UNUSED_MILLISECONDS) fs.rmSync(path.join(folder, name), { force: true });
  }
  return folder;
}

export function cacheFolder(): string {
  const { UNNEW_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = path.join(os.homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return UNNEW_CACHE_DIR || path.join(XDG_CACHE_HOME || LOCALAPPDATA || usual, 'unnew');
}
