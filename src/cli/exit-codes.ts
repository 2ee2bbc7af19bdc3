/** Set `process.exitCode` to one of these. Calling `process.exit` would cut off output that a pipe has not yet taken. */
export const EXIT = {
  done: 0,
  /** `check` found something, or a verification failed. */
  failed: 1,
  couldNotRun: 2,
} as const;
