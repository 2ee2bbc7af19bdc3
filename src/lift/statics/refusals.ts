import { reason } from '../../source/notes';

/** Why a class of static members stays as it is, each with what to do about it. */
export const STATIC_REFUSALS = {
  'irregular-class': reason(
    'it has a member or a use of `this` that would mean something else on an instance',
    'Write it as plain static methods and fields.',
  ),
  'used-early': reason(
    'a field initialiser may use it before the shared instance exists',
    'Move that work into a method, or above the class.',
  ),
  'unknown-use': reason(
    'it is used in a way that cannot be pointed at an instance',
    'Import it at the top of the file, and use only its members.',
  ),
  'unseen-use': reason('code that cannot be seen may use it', 'Convert it by hand.'),
  'mocked-module': reason(
    'a test replaces its module, and would have to supply the instance',
    'Spy on its methods instead.',
  ),
  'outside-selection': reason('a file that uses it is not among those to edit', 'Name that file too.'),
  'name-taken': reason('no name is free for its instance', 'Rename the variables that are named after it.'),
};

export class StaticRefusal extends Error {
  constructor(
    readonly code: keyof typeof STATIC_REFUSALS,
    readonly place: string,
  ) {
    super(code);
  }
}
