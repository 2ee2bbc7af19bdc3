import type { ValueId } from './values';

/** One thing that a function does to a value. Packed into a number: a large project has millions. */
export type Step = number;

export const StepKind = {
  read: 0,
  write: 1,
  call: 2,
  construct: 3,
  throw: 4,
  /** Hands `this`, or a function that may use it, to other code. */
  lend: 5,
  /** Runs the base constructor. */
  super: 6,
  /** Turns the value into text or a number, as `${order}` and `deadline - now` do. */
  convert: 7,
} as const;
export type StepKind = (typeof StepKind)[keyof typeof StepKind];

export const packStep = (kind: StepKind, value: ValueId): Step => value * 8 + kind;
export const kindOfStep = (step: Step): StepKind => (step & 7) as StepKind;
export const valueOfStep = (step: Step): ValueId => step >> 3;

/** The values to which any of the functions takes a step of this kind, each once: for `call`, the callees. */
export function valuesOfSteps(
  functions: readonly ({ steps: readonly Step[] } | undefined)[],
  kind: StepKind,
): ValueId[] {
  const values = new Set<ValueId>();
  for (const it of functions)
    for (const step of it?.steps ?? []) if (kindOfStep(step) === kind) values.add(valueOfStep(step));
  return [...values];
}
