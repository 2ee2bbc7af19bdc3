/** A set of the flags below: what running some code can do that other code could notice. */
export type Effect = number;

export const Effect = {
  none: 0,
  /** Reads state that other code can change. */
  reads: 1,
  /** Changes state that other code can read. */
  writes: 2,
  /** Acts on the world outside the program, or schedules work. */
  io: 4,
  throws: 8,
  anything: 15,
  /** The same as `reads` and `writes`, for the object that `this` is and what only it holds. */
  readsSelf: 16,
  writesSelf: 32,
  /** Reads the time, which any other work changes by taking some. It always comes with `reads`. */
  clock: 64,
  /** Turns a value of unknown kind into text or a number, or copies it. That reads it only if it is an object. */
  converts: 128,
} as const;

const ACTS = Effect.writes | Effect.io | Effect.throws;

/** Whether it could be noticed if `later` ran before `earlier`. Effects on `this` are left to the caller. */
export function conflicts(earlier: Effect, later: Effect): boolean {
  const [first, second] = [earlier & Effect.anything, later & Effect.anything];
  if (first === 0 || second === 0) return false;
  if ((earlier | later) & Effect.clock) return true;
  // A throw may be the guard that makes even a later read safe.
  if (first & (Effect.throws | Effect.writes) || second & Effect.writes) return true;
  return (first & ACTS) !== 0 && (second & ACTS) !== 0;
}
