import { SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import { below, isWithin, joinPath, baseName, parentOf } from '../../project/paths';
import type { Project } from '../../project/types';

/** A folder of TypeScript sources, and the folder into which the compiler writes one file for each. */
export interface CompiledFolder {
  sources: string;
  output: string;
}

const stemOf = (file: string): string => file.replace(SCRIPT_EXTENSION, '');

/** The build through which a launcher's `./dist/app` leads to `source`, unless a bundler may be what writes it. */
export function buildBehind(
  project: Project,
  launcher: string,
  specifier: string,
  source: string,
): CompiledFolder | undefined {
  if (!project.settingsOf(source).hasCompiledCopy) return undefined;
  let sources = stemOf(source);
  let output = stemOf(joinPath(parentOf(launcher), specifier));
  if (baseName(sources) === 'index' && baseName(output) !== 'index') output = joinPath(output, 'index');
  if (baseName(sources) !== baseName(output)) return undefined;
  while (sources !== '' && baseName(sources) === baseName(output))
    [sources, output] = [parentOf(sources), parentOf(output)];
  return { sources, output };
}

/** Whether the build is sure to write a file for this one. */
export const isBuiltBy = (project: Project, { sources }: CompiledFolder, file: string): boolean =>
  isWithin(sources, file) && project.settingsOf(file).hasCompiledCopy;

/** Where the build puts a source file, with the source's extension. */
export const copyIn = ({ sources, output }: CompiledFolder, file: string): string =>
  joinPath(output, below(sources, file));
