import fs from 'node:fs';
import { decodeSource } from './encoding';

/** Probes for files that need not exist. Whatever cannot be read counts as absent. */

export function statOf(absolute: string): fs.Stats | undefined {
  try {
    return fs.statSync(absolute, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(absolute: string): boolean {
  return statOf(absolute)?.isFile() ?? false;
}

export function textOnDisk(absolute: string): string | undefined {
  try {
    return isFile(absolute) ? decodeSource(fs.readFileSync(absolute)).text : undefined;
  } catch {
    return undefined;
  }
}

export function namesIn(absolute: string): string[] {
  try {
    return fs.readdirSync(absolute).sort();
  } catch {
    return [];
  }
}

export function realPathOf(absolute: string): string | undefined {
  try {
    return fs.realpathSync.native(absolute);
  } catch {
    return undefined;
  }
}

export function headOf(absolute: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  const descriptor = fs.openSync(absolute, 'r');
  try {
    return head.subarray(0, fs.readSync(descriptor, head));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** "permission denied" from "EACCES: permission denied, open '/x'". */
export function errorCauseOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
