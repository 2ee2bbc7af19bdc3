import { setFlagsFromString } from 'node:v8';

/**
 * A run is over in seconds, and each of its threads optimises the parser for itself. V8 spends more on that than it
 * saves, unless it waits longer and does not inline. These flags are those of Node 20; later versions differ.
 * They hold for the whole process, so the library leaves them alone.
 */
export function tuneForShortRun(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  setFlagsFromString('--no-turbo-inlining');
  setFlagsFromString('--interrupt-budget=500000');
}
