import type { Project } from '../project/types';
import { UserError } from '../project/user-error';
import type { Change, Codemod } from '../source/change';
import { ChangeVariants, type Formatter, type Proposal, type Stages } from './change-variants';
import { withFixes } from './format/fixer';
import { ProjectFormatter } from './format/project-formatter';
import { patchSeries, type Patch } from './patch-series';
import { review, type Reviewer } from './review';
import { withoutTypeErrors } from './verify/blame';
import { SKIP_TYPE_CHECK, Verifier, type TypeCheck } from './verify/type-check';
import { writeWithTests } from './verify/write-with-tests';
import { inTransaction, type Transaction } from './write/transaction';
import { exclusively } from './write/workspace';

export interface RunOptions {
  /** Whether to type-check the result where the project is type-checked. On unless false. */
  verify?: boolean;
  /** Told before each step that may take long. */
  onStatus?: (sentence: string) => void;
  /** Told as a type check goes through the files. There may be several checks. */
  onProgress?: (filesDone: number, filesInAll: number) => void;
  /** Stops the type check of the first proposal. */
  signal?: AbortSignal;
}

export interface WriteOptions {
  /** A shell command, run in the project root. Classes that make it fail are left out. */
  test?: string;
  /** A shell command that is given the changed files and may edit them. */
  fix?: string;
  /** Stops the commands and restores every file. */
  signal?: AbortSignal;
}

/** Takes one codemod from its plan to the disk. Every change it hands out is formatted and type-checked. */
export class CodemodRun {
  private readonly verifier: Verifier | undefined;
  private readonly format: Formatter;
  private variants: ChangeVariants;

  constructor(
    private readonly project: Project,
    private readonly codemod: Codemod | Stages,
    private readonly options: RunOptions = {},
  ) {
    const formatter = new ProjectFormatter(project);
    this.format = (change) => formatter.format(change);
    this.variants = new ChangeVariants(codemod, this.format);
    if (options.verify !== false)
      this.verifier = new Verifier(project, () => this.onStatus('Type-checking the result'));
  }

  async propose(): Promise<Proposal> {
    const proposal = await this.verified({ change: await this.variants.all(), leftOut: [] }, this.options.signal);
    const addInterfaces = typeof this.codemod === 'function' ? undefined : this.codemod.addInterfaces;
    return addInterfaces ? this.withInterfaces(proposal, addInterfaces) : proposal;
  }

  async review(proposal: Proposal, ask: Reviewer, signal?: AbortSignal): Promise<Proposal> {
    if (proposal.change.files.length === 0) return proposal;
    return this.verified(await review(proposal, this.variants, ask), signal);
  }

  /** Where the codemod lifts and then wires, the series goes through the lifts, and its last patch does the wiring. */
  patches(change: Change, verb: string): Promise<Patch[]> {
    const { lifts } = this.variants;
    const steps = lifts ? { verb: 'Lift', variants: lifts } : { verb, variants: this.variants };
    this.onStatus('Splitting the change into patches');
    return patchSeries(change, steps, lifts ? 'Wire the container' : undefined, this.typeCheck());
  }

  /** Saves all of the files or none, and returns what it saved. */
  async write(proposal: Proposal, options: WriteOptions = {}): Promise<Proposal> {
    if (proposal.change.files.length === 0) return proposal;
    const { root } = this.project;
    return exclusively(root, (recovered) => {
      if (recovered) {
        throw new UserError('the project was read while half written, and has now been restored; run again');
      }
      return inTransaction(root, (transaction) => this.writeIn(transaction, proposal, options));
    });
  }

  private async writeIn(transaction: Transaction, proposal: Proposal, options: WriteOptions): Promise<Proposal> {
    const { test, fix, signal } = options;
    const { project, variants, onStatus } = this;
    const typeCheck = this.typeCheck(signal);
    const save = async (change: Change): Promise<Change> => {
      signal?.throwIfAborted();
      transaction.put(change.files);
      if (fix === undefined) return change;
      onStatus('Running the fixer');
      return withFixes(change, { project, transaction, command: fix, typeCheck, signal });
    };
    if (test === undefined) return { ...proposal, change: await save(proposal.change) };
    return writeWithTests(proposal, { transaction, command: test, variants, typeCheck, save, signal, onStatus });
  }

  /** Verified apart from the rest, so that an interface which does not compile costs no class its lift. */
  private async withInterfaces({ change, leftOut }: Proposal, add: (change: Change) => Codemod): Promise<Proposal> {
    this.onStatus('Extracting interfaces');
    // The formatter's notes are in `change` already.
    const variants = new ChangeVariants(add(change), async (it) => ({ ...(await this.format(it)), notes: it.notes }));
    const start = { variants, change: await variants.all(), leftOut: [] };
    const checked = await withoutTypeErrors(start, this.typeCheck(this.options.signal));
    const skipped = new Set(checked.leftOut.map(({ id }) => id));
    const refusals = checked.leftOut.map(
      (it) => `${it.name} gets no interface, because that would not compile: ${it.detail}`,
    );
    const joined = (base: Change, { files, notes }: Change): Change => ({
      ...base,
      files,
      notes: [...base.notes, ...notes, ...refusals],
    });
    this.variants = this.variants.followedBy((base) => joined(base, add(base)(skipped)));
    return { change: joined(change, checked.change), leftOut };
  }

  private async verified(proposal: Proposal, signal: AbortSignal | undefined): Promise<Proposal> {
    const attempt = { ...proposal, variants: this.variants };
    const { variants, ...verified } = await withoutTypeErrors(attempt, this.typeCheck(signal));
    this.variants = variants;
    return verified;
  }

  private typeCheck(signal?: AbortSignal): TypeCheck {
    return this.verifier?.watchedBy({ signal, onProgress: this.options.onProgress }) ?? SKIP_TYPE_CHECK;
  }

  private readonly onStatus = (sentence: string): void => this.options.onStatus?.(sentence);
}
