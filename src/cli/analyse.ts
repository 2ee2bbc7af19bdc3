import type { Analysis } from '../index';
import type { ProjectFlags } from './options';
import { asOneLine, say } from './output';
import { announce, startProgress } from './progress';
import { tuneForShortRun } from './tune-engine';

/** Analyses the project that holds `paths`, or the working folder. */
export function analyseFor(paths: readonly string[], { entry, cache, workers }: ProjectFlags): Analysis {
  tuneForShortRun();
  const { analyse } = require('../index') as typeof import('../index');
  const progress = startProgress('Reading');
  const onProgress = (done: number, total: number): void => {
    progress.update(done, total);
    if (done === total) announce(`Following values through ${total} files`, total);
  };
  try {
    const analysis = analyse({ paths, entries: entry, cache, workers, onProgress });
    progress.stop();
    sayWarnings(analysis);
    announce('Judging each class', analysis.project.files.length);
    return analysis;
  } finally {
    progress.stop();
  }
}

export function sayWarnings({ warnings }: Pick<Analysis, 'warnings'>): void {
  for (const warning of warnings) say(asOneLine(warning));
}

/** For commands whose result has no place for them. */
export function saySkipped({ skipped }: Pick<Analysis, 'skipped'>): void {
  for (const { file, line, reason } of skipped) say(asOneLine(`Skipped ${file}${line ? `:${line}` : ''}: ${reason}`));
}
