import type { Project } from '../project/types';
import { readModule, type SourceModule } from './source-module';
import { memoise, memoiseWeakly } from '../project/helpers/memoise';

const readerOf = memoiseWeakly((project: Project) =>
  memoise((path: string) => readModule(path, project.read(path).text)),
);

/** A file of the project with its tree. Facts keep no trees, so a file is parsed again, once, when it is asked for. */
export const parsedFile = (project: Project, path: string): SourceModule => readerOf(project)(path);
