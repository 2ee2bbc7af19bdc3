import { analyse, type Analysis } from '../index';
import type { ProjectFlags } from './options';
import { startProgress } from './progress';

/** Analyses the project that holds `paths`, or the working folder. Saying which files were skipped is left to callers. */
export function analyseFor(paths: readonly string[], { entry, cache, workers }: ProjectFlags): Analysis {
  const progress = startProgress('Reading');
  try {
    return analyse({ paths, entries: entry, cache, workers, onProgress: progress.update });
  } finally {
    progress.stop();
  }
}
