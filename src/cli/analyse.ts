import { analyse, type Analysis } from '../index';
import type { ProjectFlags } from './options';
import { asOneLine, say } from './output';
import { startProgress } from './progress';
import { tuneForShortRun } from './tune-engine';

/** Analyses the project that holds `paths`, or the working folder. */
export function analyseFor(paths: readonly string[], { entry, cache, workers }: ProjectFlags): Analysis {
  tuneForShortRun();
  const progress = startProgress('Reading');
  try {
    const analysis = analyse({ paths, entries: entry, cache, workers, onProgress: progress.update });
    progress.stop();
    for (const warning of analysis.warnings) say(asOneLine(warning));
    return analysis;
  } finally {
    progress.stop();
  }
}

/** For commands whose result has no place for them. */
export function saySkipped({ skipped }: Analysis): void {
  for (const { file, line, reason } of skipped) say(asOneLine(`Skipped ${file}${line ? `:${line}` : ''}: ${reason}`));
}
