import { NO_CHANGE, type ChangedClass, type FileChange } from '../source/change';
import { leaveOut, stepBetween, type ChangeVariants, type Proposal } from './change-variants';

export interface ReviewStep {
  /** One class, or several that can only change together. */
  classes: ChangedClass[];
  /** On top of what has been accepted. */
  files: FileChange[];
  position: number;
  total: number;
}

export type Answer = 'accept' | 'skip' | 'accept-rest' | 'quit';
export type Reviewer = (step: ReviewStep) => Promise<Answer>;

/** Each step is planned afresh from the answers so far, so whatever is accepted is a change that works. */
export async function review(proposal: Proposal, variants: ChangeVariants, ask: Reviewer): Promise<Proposal> {
  const all = proposal.change.classes;
  if (all.length === 0) {
    const answer = await ask({ classes: [], files: proposal.change.files, position: 1, total: 1 });
    return answer === 'accept' || answer === 'accept-rest' ? proposal : { ...proposal, change: NO_CHANGE };
  }
  let accepted = NO_CHANGE;
  // Accepted classes, and those that have had no effect yet because they wait for a later one.
  let candidates: ChangedClass[] = [];
  for (const [index, next] of all.entries()) {
    candidates.push(next);
    const draft = await variants.only(candidates);
    const known = new Set(accepted.classes.map(({ id }) => id));
    const classes = draft.classes.filter(({ id }) => !known.has(id));
    const files = stepBetween(accepted, draft);
    if (classes.length === 0) continue;
    const answer =
      files.length === 0 ? 'accept' : await ask({ classes, files, position: index + 1, total: all.length });
    if (answer === 'quit') break;
    if (answer === 'accept-rest') {
      accepted = await variants.only([...candidates, ...all.slice(index + 1)]);
      break;
    }
    if (answer === 'accept') accepted = draft;
    else candidates = candidates.filter(({ id }) => !classes.some((skipped) => skipped.id === id));
  }
  const changed = new Set(accepted.classes.map(({ id }) => id));
  const skipped = all.filter(({ id }) => !changed.has(id)).map((each) => leaveOut(each, 'review'));
  return { change: accepted, leftOut: [...proposal.leftOut, ...skipped] };
}
