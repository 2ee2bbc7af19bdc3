import path from 'node:path';
import type { ProjectLayout } from './build-output';
import type { Config } from '../config/config';
import { errorCauseOf, headOf, statOf } from '../disk';
import { hasNodeShebang, isForeignName, isSourceName, isTest, mayNameCode } from './file-kinds';
import type { FileStore } from '../file-store';
import * as generated from './generated-code';
import { matchGlobs } from '../globs';
import { isInNamedBuild } from './ignored-builds';
import { isOwnOutput } from './own-output';
import { baseName, isWithin, parentOf } from '../paths';
import type { Package } from '../resolution/packages';
import { probe } from '../probes';
import { setAsideIn } from './set-aside';
import type { SkippedFile, SourceFile } from '../types';
import { walkProject } from './walk';

const MAX_FILE_BYTES = 5 * 1024 * 1024;
const LARGE_FILE_BYTES = 256 * 1024;

export interface Discovery {
  files: SourceFile[];
  skipped: SkippedFile[];
  foreignFiles: string[];
  textFiles: string[];
  /** Every file that is neither ignored nor build output, of any type. */
  listed: readonly string[];
  /** Every package that is not a test fixture. */
  packages: Package[];
}

/** Sorts the files of a project into source, code we cannot read, and what is left alone. */
export function discoverFiles(
  layout: ProjectLayout,
  store: FileStore,
  config: Config,
  named: readonly string[],
): Discovery {
  const listing = walkProject(layout, named);
  const listed = new Set(listing.files);
  const selectionOf = selector(config, named, setAsideIn(layout.packages, listing.files, listing.repositories));
  const discovery: Discovery = {
    files: [],
    skipped: listing.unreadable,
    foreignFiles: [],
    textFiles: [],
    listed: listing.files,
    packages: [],
  };
  const roleOf = (file: string): SourceFile['role'] =>
    isTest(file, layout.packages.holding(file).directory) ? 'test' : 'source';
  const hasTypeScriptTwin = (file: string): boolean =>
    /\.[cm]?js$/.test(file) && (listed.has(file.replace(/js$/, 'ts')) || listed.has(file.replace(/js$/, 'tsx')));

  const isCompiled = (file: string, bytes: Buffer): boolean => {
    if (hasTypeScriptTwin(file) && generated.looksCompiledFromTypeScript(bytes)) return true;
    if (!generated.hasSourceMapComment(bytes)) return false;
    return hasTypeScriptTwin(file) || !named.some((target) => target !== '' && isWithin(target, file));
  };

  const examine = (file: string): void => {
    const absolute = path.join(layout.root, file);
    if (!isSourceName(file) && !hasNodeShebang(headOf(absolute, 128).toString('latin1'))) return;
    const size = probe.stat(absolute)?.size ?? 0;
    // Bundles are large, so a large file is read only once its start has been judged.
    const start = size > LARGE_FILE_BYTES ? headOf(absolute, generated.SAMPLE_BYTES) : store.bytesOf(file);
    if (generated.isBundle(start)) return;
    if (size > MAX_FILE_BYTES) {
      discovery.skipped.push({ file, reason: `larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MB` });
    } else if (!isCompiled(file, store.bytesOf(file))) {
      discovery.files.push({ path: file, role: roleOf(file), ...selectionOf(file) });
    }
  };

  for (const file of listing.files) {
    const name = baseName(file);
    const found = name === 'package.json' ? layout.packages.at(parentOf(file)) : undefined;
    if (found && roleOf(file) === 'source') discovery.packages.push(found);
    if (isForeignName(name)) discovery.foreignFiles.push(file);
    if (generated.hasBundleName(name) || (name.includes('.') && !isSourceName(name))) continue;
    try {
      examine(file);
    } catch (error) {
      const cause = errorCauseOf((error as Error).cause ?? error);
      if (isSourceName(name)) discovery.skipped.push({ file, reason: `cannot be read: ${cause}` });
    }
  }
  const leftOutCode = listing.leftOutCode.filter(
    (file) => !generated.hasBundleName(file) && !hasTypeScriptTwin(file) && !isInNamedBuild(file, discovery.files),
  );
  const isReport = (file: string): boolean => isOwnOutput(path.join(layout.root, file));
  discovery.foreignFiles = [...discovery.foreignFiles, ...leftOutCode].filter((file) => !isReport(file)).sort();
  const sources = new Set([...discovery.files.map((it) => it.path), ...discovery.skipped.map((it) => it.file)]);
  // A larger file is data, not something that a person wrote.
  const isSmall = (file: string): boolean => (statOf(path.join(layout.root, file))?.size ?? 0) <= LARGE_FILE_BYTES;
  discovery.textFiles = [...listing.files, ...listing.hiddenFiles].filter(
    (file) => mayNameCode(file) && !sources.has(file) && isSmall(file) && !isReport(file),
  );
  return discovery;
}

function selector(
  config: Config,
  named: readonly string[],
  asideOf: (file: string) => SourceFile['setAside'],
): (file: string) => Pick<SourceFile, 'selected' | 'setAside'> {
  const included = config.include.length > 0 ? matchGlobs(config.include) : () => true;
  const excluded = matchGlobs(config.exclude);
  const targets = new Set(named.length > 0 ? named : ['']);
  return (file) => {
    let target = file;
    while (!targets.has(target) && target !== '') target = parentOf(target);
    if (!targets.has(target) || !included(file) || excluded(file)) return { selected: false };
    const setAside = asideOf(file);
    const isPointedAt = setAside && [target, ...config.include].some((it) => isWithin(setAside.path, it));
    return setAside && !isPointedAt ? { selected: false, setAside } : { selected: true };
  };
}
