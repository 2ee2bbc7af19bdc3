import type { Stats } from 'node:fs';
import { decodeSource } from './encoding';
import { probe } from './probes';

/** Probes for files that need not exist. Whatever cannot be read counts as absent. */

export function statOf(absolute: string): Stats | undefined {
  try {
    return probe.stat(absolute);
  } catch {
    return undefined;
  }
}

export function isFile(absolute: string): boolean {
  return statOf(absolute)?.isFile() ?? false;
}

export function textOnDisk(absolute: string): string | undefined {
  try {
    return isFile(absolute) ? decodeSource(probe.bytes(absolute)).text : undefined;
  } catch {
    return undefined;
  }
}

export function namesInFolder(absolute: string): string[] {
  try {
    return probe
      .entries(absolute)
      .map(({ name }) => name)
      .sort();
  } catch {
    return [];
  }
}

export function realPathOf(absolute: string): string | undefined {
  try {
    return probe.realPath(absolute);
  } catch {
    return undefined;
  }
}

export function headOf(absolute: string, length: number): Buffer {
  return probe.head(absolute).subarray(0, length);
}

/** "permission denied" from "EACCES: permission denied, open '/x'". */
export function errorCauseOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
