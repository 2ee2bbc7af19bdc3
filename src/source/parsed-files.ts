import { obtain } from '../project/helpers/collections';
import type { Project } from '../project/types';
import { readModule, type SourceModule } from './source-module';

const parsed = new WeakMap<Project, Map<string, SourceModule>>();

/** A file of the project with its tree. Facts keep no trees, so a file is parsed again, once, when it is asked for. */
export function parsedFile(project: Project, path: string): SourceModule {
  const files = obtain(parsed, project, () => new Map<string, SourceModule>());
  return obtain(files, path, () => readModule(path, project.read(path).text));
}
