import { UserError } from '../../project/user-error';

/** The type check or the tests fail, and leaving classes out does not help. The command line exits with 1. */
export class VerificationError extends UserError {
  constructor(
    message: string,
    /** What the compiler or the tests said. */
    readonly output: string,
  ) {
    super(message);
  }
}
