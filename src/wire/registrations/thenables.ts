import fs from 'node:fs';
import path from 'node:path';
import { lineageOf } from '../../graph/hierarchy';
import type { External } from '../../graph/types';
import { installedPackage } from '../../project/installed-package';
import type { KnownClass } from '../knowledge';

/** A package with more files than this is read only in part. */
const MOST_FILES = 2000;

const DEFINES_THEN =
  /\.then\s*=[^=]|^\s*(?:async\s+)?then\s*(?:<.*>)?\(.*\)\s*[{:]|\bthen\s*:\s*function|\bkey:\s*['"]then['"]/m;

function sourcesIn(directory: string): string[] {
  const found: string[] = [];
  for (const folders = [directory]; folders.length > 0 && found.length < MOST_FILES;) {
    const folder = folders.shift()!;
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (entry.isDirectory() && !/^(node_modules|tests?|examples?)$/.test(entry.name))
        folders.push(path.join(folder, entry.name));
      else if (entry.isFile() && /\.([cm]?js|d\.ts)$/.test(entry.name)) found.push(path.join(folder, entry.name));
    }
  }
  return found;
}

/** The package's files are searched as text, for one that declares the class and either defines `then` or extends Promise. */
function packageDefinesThen(from: string, { source, path: members }: External, localName: string): boolean {
  const directory = installedPackage(from, source)?.directory;
  const name = (members.at(-1) ?? localName).replace(/\W/g, '.');
  const declares = new RegExp(`\\b(?:class|function) ${name}\\b( extends Promise\\b)?`, 'i');
  return (directory ? sourcesIn(directory) : []).some((file) => {
    const text = fs.readFileSync(file, 'utf8');
    const declaration = declares.exec(text);
    return declaration !== null && (declaration[1] !== undefined || DEFINES_THEN.test(text));
  });
}

/** Whether an instance may have a `then` method. `from` is the folder where packages are looked for. */
export function mayBeThenable(known: KnownClass, localName: string, from: string): boolean {
  if (known.kind === 'external') {
    return known.origin === 'package' ? packageDefinesThen(from, known, localName) : known.source === 'Promise';
  }
  return lineageOf(known).some(({ facts, base }) => {
    const members = [...facts.methods.map(({ name }) => name), ...facts.stores.map(([name]) => name)];
    if (members.includes('then') || facts.ownConstructor?.returnsObject) return true;
    return typeof base === 'object' && base.kind === 'external' && mayBeThenable(base, facts.baseText ?? '', from);
  });
}
