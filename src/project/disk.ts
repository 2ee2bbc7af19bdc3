import type { Stats } from 'node:fs';
import { decodeSource } from './encoding';
import { unlessThrown } from './helpers/unless-thrown';
import { probe } from './probes';

/** Probes for files that need not exist. Whatever cannot be read counts as absent. */

export const statOf = (absolute: string): Stats | undefined => unlessThrown(() => probe.stat(absolute));

export function isFile(absolute: string): boolean {
  return statOf(absolute)?.isFile() ?? false;
}

export function textOnDisk(absolute: string): string | undefined {
  return isFile(absolute) ? unlessThrown(() => decodeSource(probe.bytes(absolute)).text) : undefined;
}

export function namesInFolder(absolute: string): string[] {
  const entries = unlessThrown(() => probe.entries(absolute)) ?? [];
  return entries.map(({ name }) => name).sort();
}

export const realPathOf = (absolute: string): string | undefined => unlessThrown(() => probe.realPath(absolute));

export function headOf(absolute: string, length: number): Buffer {
  return probe.head(absolute).subarray(0, length);
}

/** "permission denied" from "EACCES: permission denied, open '/x'". */
export function errorCauseOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
