import type { Project } from '../project/types';
import { UserError } from '../project/user-error';
import type { Change, Codemod } from '../source/change';
import { ChangeVariants, type Proposal } from './change-variants';
import { PrettierFormatter } from './format/prettier-formatter';
import { patchSeries, type Patch } from './patch-series';
import { review, type Reviewer } from './review';
import { SKIP_TYPE_CHECK, typeCheckOf, withoutTypeErrors, type TypeCheck } from './verify/type-check';
import { writeWithTests } from './verify/write-with-tests';
import { inTransaction } from './write/transaction';
import { exclusively } from './write/workspace';

export interface RunOptions {
  /** Whether to type-check the result where the project is type-checked. On unless false. */
  verify?: boolean;
  /** Told before each step that may take long. */
  onStatus?: (sentence: string) => void;
}

export interface WriteOptions {
  /** A shell command, run in the project root. Classes that make it fail are left out. */
  test?: string;
  /** Stops the tests and restores every file. */
  signal?: AbortSignal;
}

/** Takes one codemod from its plan to the disk. Every change it hands out is formatted and type-checked. */
export class CodemodRun {
  private readonly formatter: PrettierFormatter;
  private readonly drafts: ChangeVariants;
  private readonly typeCheck: TypeCheck;
  private readonly onStatus: (sentence: string) => void;

  constructor(
    private readonly project: Project,
    codemod: Codemod,
    { verify = true, onStatus = () => undefined }: RunOptions = {},
  ) {
    this.formatter = new PrettierFormatter(project);
    this.drafts = this.draftsOf(codemod);
    this.onStatus = onStatus;
    this.typeCheck = verify ? typeCheckOf(project, () => onStatus('Type-checking the result')) : SKIP_TYPE_CHECK;
  }

  async propose(): Promise<Proposal> {
    return withoutTypeErrors({ change: await this.drafts.all(), leftOut: [] }, this.drafts, this.typeCheck);
  }

  async review(proposal: Proposal, ask: Reviewer): Promise<Proposal> {
    if (proposal.change.files.length === 0) return proposal;
    return withoutTypeErrors(await review(proposal, this.drafts, ask), this.drafts, this.typeCheck);
  }

  /** With `lift`, the series goes through that codemod's changes first, and its last patch does the wiring. */
  patches(change: Change, verb: string, lift?: Codemod): Promise<Patch[]> {
    const steps = lift ? { verb: 'Lift', drafts: this.draftsOf(lift) } : { verb, drafts: this.drafts };
    return patchSeries(change, steps, lift ? 'Wire the container' : undefined, this.typeCheck);
  }

  /** Saves all of the files or none, and returns what it saved. */
  async write(proposal: Proposal, { test, signal }: WriteOptions = {}): Promise<Proposal> {
    if (proposal.change.files.length === 0) return proposal;
    const { project, drafts, typeCheck, onStatus } = this;
    const { root } = project;
    return exclusively(root, async (recovered) => {
      if (recovered) {
        throw new UserError('the project was read while half written, and has now been restored; run again');
      }
      if (test !== undefined) {
        return writeWithTests(proposal, { root, command: test, drafts, typeCheck, signal, onStatus });
      }
      await inTransaction(root, (put) => put(proposal.change.files));
      return proposal;
    });
  }

  private draftsOf(codemod: Codemod): ChangeVariants {
    return new ChangeVariants(codemod, (change) => this.formatter.format(change));
  }
}
