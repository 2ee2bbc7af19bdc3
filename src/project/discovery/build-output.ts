import path from 'node:path';
import { COVERAGE_FILES } from '../../ecosystem/file-types';
import { namesInFolder, statOf } from '../disk';
import { isSourceName } from './file-kinds';
import { stringsIn } from '../json-file';
import type { Package, Packages } from '../resolution/packages';
import { below, foldersAbove, isWithin, joinPath, baseName, parentOf } from '../paths';
import type { Tsconfigs } from '../resolution/tsconfigs';

/** What reading the layout of a project takes. */
export interface ProjectLayout {
  root: string;
  packages: Packages;
  tsconfigs: Tsconfigs;
}

const OUTPUT_NAME =
  /^((dist|build|lib|out)([-_.].+)?|_?(build|site)|output|built|compiled|target|esm?\d*|cjs|umd|amd|min)$/;
const SOURCE_FOLDERS = ['src', 'source', 'lib'];

export function hasOutputName(folder: string): boolean {
  return OUTPUT_NAME.test(baseName(folder));
}

/** A name is never enough: `build` may hold build scripts, `lib` the source, and `coverage` an insurer's domain. */
export function isBuildOutput(layout: ProjectLayout, folder: string): boolean {
  if (isCompilerOutput(layout, folder)) return true;
  const name = baseName(folder);
  const contents = (): string[] => namesInFolder(path.join(layout.root, folder));
  if (name === 'coverage') return contents().some((entry) => COVERAGE_FILES.includes(entry));
  if (!hasOutputName(folder)) return false;
  const owner = layout.packages.at(parentOf(folder));
  if (!owner && parentOf(folder) !== '') return false;

  const siblings = namesInFolder(path.join(layout.root, parentOf(folder))).filter((entry) => entry !== name);
  if (name === 'min') return true;
  if (name === 'dist') return siblings.some((entry) => SOURCE_FOLDERS.includes(entry) || isSourceName(entry));
  if (owner && isWrittenByScript(owner, name)) return true;
  const source = SOURCE_FOLDERS.find((entry) => siblings.includes(entry));
  if (source === undefined) return false;
  if (contents().some((entry) => /\.[cm]?js\.map$/.test(entry))) return true;
  if (!owner || !isPublished(owner, name)) return false;
  return name !== 'lib' || mirrors(contents(), namesInFolder(path.join(layout.root, parentOf(folder), source)));
}

/** Where the source of a built file may be, likeliest first, with the built file's extension. */
export function sourceCandidates(layout: ProjectLayout, built: string): string[] {
  const candidates: string[] = [];
  for (const { outDir, sourceRoots } of foldersAbove(built).flatMap((folder) => layout.tsconfigs.inFolder(folder))) {
    if (!outDir || !isWithin(outDir, built)) continue;
    candidates.push(...sourceRoots.map((sourceRoot) => joinPath(sourceRoot, below(outDir, built))));
  }
  const { directory } = layout.packages.holding(built);
  const segments = below(directory, built).split('/');
  while (segments[0] !== undefined && hasOutputName(segments[0])) {
    segments.shift();
    candidates.push(...[...SOURCE_FOLDERS, ''].map((source) => joinPath(directory, source, ...segments)));
  }
  return candidates;
}

function isCompilerOutput({ root, tsconfigs }: ProjectLayout, folder: string): boolean {
  const configs = foldersAbove(folder).flatMap((above) => tsconfigs.inFolder(above));
  const compilesInPlace = (sourceRoots: string[]): boolean =>
    sourceRoots.some((source) => isWithin(folder, source) && statOf(path.join(root, source)));
  return configs.some(({ outDir, sourceRoots }) => outDir === folder && !compilesInPlace(sourceRoots));
}

function isWrittenByScript({ manifest }: Package, name: string): boolean {
  const outputs = stringsIn(manifest.scripts).flatMap((script) => [
    ...script.matchAll(
      /(?:--out-?dir|--output-path|\b(?:babel|swc|coffee)\b[^&;|]* -[do])[ =](?:\.\/)?([\w.-]+)\/?(?=\s|$)/gi,
    ),
  ]);
  return outputs.some((match) => match[1] === name);
}

function isPublished({ manifest }: Package, name: string): boolean {
  const targets = stringsIn([manifest.main, manifest.module, manifest.browser, manifest.exports, manifest.bin]);
  return targets.some((target) => isWithin(name, joinPath(target)));
}

function mirrors(built: string[], source: string[]): boolean {
  const stem = (name: string): string => name.replace(/\..*$/, '');
  const sourceStems = new Set(source.map(stem));
  const builtStems = [...new Set(built.map(stem))];
  return builtStems.filter((name) => sourceStems.has(name)).length > builtStems.length * 0.75;
}
