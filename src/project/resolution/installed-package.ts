import path from 'node:path';
import { unlessThrown } from '../helpers/unless-thrown';
import { absoluteFoldersFrom } from '../paths';
import { probe } from '../probes';

export interface InstalledPackage {
  directory: string;
  version: string;
  major: number;
  /** With links resolved, so that two ways to one copy compare equal. */
  realDirectory(): string;
  /** It is made of ES modules, with no copy for `require`. */
  isEsModuleOnly(): boolean;
  /** The texts of its scripts and declarations, apart from tests and examples. */
  sources(): Iterable<string>;
}

interface Manifest {
  version?: string;
  type?: unknown;
  main?: unknown;
  exports?: unknown;
}

/** A package with more files than this is read only in part. */
const MOST_FILES = 2000;

/** Looks in `node_modules` from `directory` upwards, as Node does, without loading anything. */
export function installedPackage(directory: string, name: string): InstalledPackage | undefined {
  for (const folder of absoluteFoldersFrom(directory)) {
    const candidate = path.join(folder, 'node_modules', name);
    const manifest = manifestIn(candidate);
    const version = manifest?.version;
    if (manifest && version !== undefined)
      return {
        directory: candidate,
        version,
        major: Number.parseInt(version, 10),
        realDirectory: () => probe.realPath(candidate),
        isEsModuleOnly: () => isEsModuleOnly(manifest),
        sources: () => sourcesIn(candidate),
      };
  }
  return undefined;
}

function isEsModuleOnly({ type, main, exports }: Manifest): boolean {
  const targets = JSON.stringify(exports ?? main ?? '');
  return !/"require"|\.cjs"/.test(targets) && (type === 'module' || (/\.mjs"/.test(targets) && !/\.js"/.test(targets)));
}

function manifestIn(directory: string): Manifest | undefined {
  return unlessThrown(() => JSON.parse(probe.bytes(path.join(directory, 'package.json')).toString()) as Manifest);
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
