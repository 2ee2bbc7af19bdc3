import { CodemodRun, type RunOptions, type WriteOptions } from '../apply/codemod-run';
import type { LeftOutClass, Proposal, Stages } from '../apply/change-variants';
import type { Patch } from '../apply/patch-series';
import type { Reviewer } from '../apply/review';
import type { Project } from '../project/types';
import type { Codemod } from '../source/change';

/** A change that is formatted, type-checked and ready to show or save. */
export interface Plan {
  /** Sorted by path. `before` is undefined for a new file. */
  readonly files: readonly { path: string; before: string | undefined; after: string }[];
  /** The classes that change, dependencies first. */
  readonly classes: readonly { id: string; name: string; file: string }[];
  /** The classes that a verification took out, and why. */
  readonly leftOut: readonly LeftOutClass[];
  /** What was left undone, and what to install. */
  readonly notes: readonly string[];
  /** @internal */
  readonly proposal: Proposal;
  /** @internal */
  readonly source: Source;
}

interface Source {
  run: CodemodRun;
  /** What each patch of a series does to its classes. */
  verb: string;
}

/** @internal */
export async function planOf(
  project: Project,
  codemod: Codemod | Stages,
  options: RunOptions = {},
  { verb } = { verb: 'Lift' },
): Promise<Plan> {
  const run = new CodemodRun(project, codemod, options);
  return planFrom({ run, verb }, await run.propose());
}

/** @internal */
export async function reviewPlan({ source, proposal }: Plan, ask: Reviewer, signal?: AbortSignal): Promise<Plan> {
  return planFrom(source, await source.run.review(proposal, ask, signal));
}

/** @internal */
export async function writePlan({ source, proposal }: Plan, options: WriteOptions): Promise<Plan> {
  return planFrom(source, await source.run.write(proposal, options));
}

/** @internal */
export function patchesOf({ source: { run, verb }, proposal }: Plan): Promise<Patch[]> {
  return run.patches(proposal.change, verb);
}

function planFrom(source: Source, proposal: Proposal): Plan {
  const { files, classes, notes } = proposal.change;
  const plan: Plan = {
    files: files.map(({ path, before, after }) => ({ path, before: before?.text, after })),
    classes: classes.map(({ id, name, file }) => ({ id, name, file })),
    leftOut: proposal.leftOut,
    notes,
    proposal,
    source,
  };
  // Out of sight of `JSON.stringify` and `console.log`.
  return Object.defineProperties(plan, { proposal: { enumerable: false }, source: { enumerable: false } });
}
