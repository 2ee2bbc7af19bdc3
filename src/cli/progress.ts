import type { SingleBar } from 'cli-progress';
import { say } from './output';

const QUIET_MILLISECONDS = 400;
/** From this many files, a step over the whole project takes long enough to look like a hang. */
const SLOW_FROM_FILES = 200;

const isWatched = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

/** Names a step whose length cannot be told beforehand, on a terminal and for a large project. */
export function announce(step: string, files: number): void {
  if (isWatched() && files >= SLOW_FROM_FILES) say(`${step}...`);
}

export interface Progress {
  update(done: number, total: number): void;
  stop(): void;
}

/** A bar on stderr, drawn only on a terminal and only once a run has proved long. */
export function startProgress(label: string): Progress {
  const visible = isWatched();
  const started = performance.now();
  let bar: SingleBar | undefined;
  // A later update starts a new bar.
  const stop = (): void => {
    bar?.stop();
    bar = undefined;
  };
  return {
    update(done, total) {
      if (done >= total) return stop();
      if (!visible || performance.now() - started < QUIET_MILLISECONDS) return;
      bar ??= startBar(label, total);
      bar.update(done);
    },
    stop,
  };
}

function startBar(label: string, total: number): SingleBar {
  const { SingleBar, Presets } = require('cli-progress') as typeof import('cli-progress');
  // The cursor and line wrapping are left alone, so Ctrl-C has nothing to restore and can end the process at once.
  const options = { hideCursor: false, linewrap: true, gracefulExit: false, clearOnComplete: true, barsize: 30 };
  const bar = new SingleBar({ ...options, format: `${label} {bar} {value}/{total} files` }, Presets.shades_classic);
  bar.start(total, 0);
  return bar;
}
