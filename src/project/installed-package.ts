import fs from 'node:fs';
import path from 'node:path';

export interface InstalledPackage {
  directory: string;
  version: string;
  major: number;
}

/** Looks in `node_modules` from `directory` upwards, as Node does, without loading anything. */
export function installedPackage(directory: string, name: string): InstalledPackage | undefined {
  for (let current = directory; ; current = path.dirname(current)) {
    const candidate = path.join(current, 'node_modules', name);
    const version = versionIn(candidate);
    if (version !== undefined) return { directory: candidate, version, major: Number.parseInt(version, 10) };
    if (current === path.dirname(current)) return undefined;
  }
}

function versionIn(directory: string): string | undefined {
  try {
    return (JSON.parse(fs.readFileSync(path.join(directory, 'package.json'), 'utf8')) as { version?: string }).version;
  } catch {
    return undefined;
  }
}
