import { analyseProject, type Analysis } from '../pipeline/analyse';
import { openProject } from '../project/open-project';
import type { ProjectFlags } from './options';
import { startProgress } from './progress';

/** Analyses the project that holds `paths`, or the working folder. Saying which files were skipped is left to callers. */
export function analyseFor(paths: readonly string[], { entry, cache, workers }: ProjectFlags): Analysis {
  const progress = startProgress('Reading');
  try {
    const project = openProject({ cwd: process.cwd(), paths, entries: entry });
    return analyseProject(project, { cache, workers, onProgress: progress.update });
  } finally {
    progress.stop();
  }
}
