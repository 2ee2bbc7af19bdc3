import path from 'node:path';
import { probe } from '../probes';

export interface InstalledPackage {
  directory: string;
  version: string;
  major: number;
  /** With links resolved, so that two ways to one copy compare equal. */
  realDirectory(): string;
  /** The texts of its scripts and declarations, apart from tests and examples. */
  sources(): Iterable<string>;
}

/** A package with more files than this is read only in part. */
const MOST_FILES = 2000;

/** Looks in `node_modules` from `directory` upwards, as Node does, without loading anything. */
export function installedPackage(directory: string, name: string): InstalledPackage | undefined {
  for (let current = directory; ; current = path.dirname(current)) {
    const candidate = path.join(current, 'node_modules', name);
    const version = versionIn(candidate);
    if (version !== undefined)
      return {
        directory: candidate,
        version,
        major: Number.parseInt(version, 10),
        realDirectory: () => probe.realPath(candidate),
        sources: () => sourcesIn(candidate),
      };
    if (current === path.dirname(current)) return undefined;
  }
}

function versionIn(directory: string): string | undefined {
  try {
    return (JSON.parse(probe.bytes(path.join(directory, 'package.json')).toString()) as { version?: string }).version;
  } catch {
    return undefined;
  }
}

function* sourcesIn(directory: string): Generator<string> {
  const folders = [directory];
  let count = 0;
  for (const folder of folders) {
    for (const entry of probe.entries(folder)) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory() && !/^(node_modules|tests?|examples?)$/.test(entry.name)) folders.push(file);
      if (!entry.isFile() || !/\.([cm]?js|d\.ts)$/.test(entry.name)) continue;
      if (++count > MOST_FILES) return;
      yield probe.bytes(file).toString();
    }
  }
}
