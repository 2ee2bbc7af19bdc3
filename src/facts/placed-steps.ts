import type * as t from '@babel/types';
import { walkFile } from './extract-facts';
import { packStep, type Step, type StepKind } from './steps';
import { spanOf } from '../project/syntax';
import type { Span } from './types';
import type { ValueId } from './values';
import { Comments } from './walk/comments';
import { Walk, type Frame } from './walk/walk';

/** A step, with the span of the innermost expression or statement that takes it. */
export interface PlacedStep extends Span {
  step: Step;
  /** Where the function that takes it is written; undefined for top-level code. */
  function: Span | undefined;
}

const framePlaces = new WeakMap<Frame['facts'], Span>();

class PlacingWalk extends Walk {
  readonly placed: PlacedStep[] = [];

  override newFrame(ordered: boolean): Frame {
    const frame = super.newFrame(ordered);
    const node = this.path.at(-1);
    if (node) framePlaces.set(frame.facts, spanOf(node));
    return frame;
  }

  override step(kind: StepKind, value: ValueId): void {
    super.step(kind, value);
    const node = this.path.at(-1);
    if (node)
      this.placed.push({ ...spanOf(node), step: packStep(kind, value), function: framePlaces.get(this.frame.facts) });
  }
}

/**
 * The steps of a file in the order of their places. Facts leave places out to stay small, so the few files that need
 * them are walked again. The walk is the same, and so are the ids of the values.
 */
export function placedSteps(path: string, text: string, file: t.File): PlacedStep[] {
  const walk = new PlacingWalk(text, new Comments(file.comments ?? [], text));
  walkFile(path, file, walk);
  return walk.placed.sort((a, b) => a.start - b.start);
}
