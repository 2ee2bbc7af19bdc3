/** A problem the user can fix. The command line prints its message alone and exits with 2. */
export class UserError extends Error {
  override readonly name = 'UserError';
}
