import { reason, type RefusalReason } from '../source/notes';

/** Every reason for which wiring leaves a `new`, a default or a start-up file as it is. */
export const REFUSALS = {
  // The code cannot be copied to the container, or to a caller that `--require` completes.
  'local-name': reason(
    'it uses something that exists only where it stands',
    'Move the value to an exported constant, or give the argument under `container.services`.',
  ),
  'changing-variable': reason('it uses a variable that is reassigned', 'Make the variable a constant.'),
  'constructor-value': reason(
    'it uses a value that only the constructor has',
    'Give the argument under `container.services`.',
  ),
  'not-exported': reason('it uses a name that its file does not export', 'Export the name.'),
  'in-entry-point': reason(
    'it uses something from an entry point, which a container must not import',
    'Move the declaration to a file of its own.',
  ),
  'not-importable': reason(
    'the container cannot import what it uses',
    'Import it from source, at the top of the file, in a way that the container could too.',
  ),
  'other-package': reason(
    'it is in another workspace package',
    "Export it from a file of that package which the container's package imports.",
  ),
  'other-format': reason(
    'its file has another module format or encoding than the container',
    'Convert one of the two files.',
  ),
  'name-clash': reason('a name in it would mean something else', 'Rename one of the two.'),
  'declared-later': reason('a name that it needs is declared further down', 'Move the import or declaration up.'),
  'compiles-in-place': reason(
    'the compiler accepts it only where it stands',
    'Make the member public, or fix the error that the comment hides.',
  ),
  'unnamed-type': reason('a type that it needs cannot be written in the container', 'Export the type.'),
  'open-signature': reason(
    'its arguments cannot be counted: there are overloads, a spread or `arguments`',
    'Give the constructor one list of named parameters, and pass them one by one.',
  ),
  'build-order': reason(
    'building it earlier could be observed',
    'Move what runs before it, such as a field initialiser or an earlier default, into the constructor body.',
  ),
  thenable: reason('the container would take it for a promise', 'Rename its `then` method, or use another container.'),
  'missing-argument': reason('a required parameter has no value', 'Give it under `container.services`.'),

  // The start-up file cannot import a container.
  'no-place': reason('there is no place for a container that it could import', 'Set `container.file`.'),
  'load-order': reason(
    'a module with effects would load at another time',
    'Move that top-level work into a function which the entry point calls, or into a module which it imports first.',
  ),
  'extra-module': reason(
    'a program would start to load a module that it does not load now',
    'Import that module in the program, if it may load it.',
  ),
  'import-cycle': reason(
    'an import would close a cycle',
    'Build the class in a file that the class does not import, such as the entry point.',
  ),
  mocked: reason(
    'a test replaces or reloads the modules involved',
    'Have the test pass fakes to the constructor instead.',
  ),

  // The container passes the dependency, but the default stays for other callers.
  'relied-on': reason('a caller outside the container relies on it', 'Pass the argument there.'),
  public: reason('other repositories can build the class', 'Drop the default by hand in a major release.'),
  'unseen-caller': reason(
    'code that cannot be followed may build the class',
    'Check that code, then drop the default by hand.',
  ),
  'not-requirable': reason(
    'the parameter cannot be rewritten as a required one',
    'Give it an explicit type, with no overloads and no comment before the default.',
  ),
  secret: reason('completing the call would copy what looks like a secret', 'Read the value from the environment.'),
  'too-involved': reason(
    'the completed call would be too long, or compute a value twice',
    'Have that caller ask the container.',
  ),
} as const satisfies Record<string, RefusalReason>;

export type RefusalCode = keyof typeof REFUSALS;

export interface Refusal {
  code: RefusalCode;
  /** What is in the way in this case. It finishes the sentence "The default stays, because". */
  detail: string;
}

export const refusal = (code: RefusalCode, detail = REFUSALS[code].message): Refusal => ({ code, detail });

/** Thrown for code that cannot be moved to the file that should receive it. */
export class Unportable extends Error implements Refusal {
  constructor(
    readonly code: RefusalCode,
    readonly detail = REFUSALS[code].message,
  ) {
    super(detail);
  }
}

/** The result of `copy`, or else what `orElse` makes of the reason why the code cannot be moved. */
export function unlessRefused<Result, Other = undefined>(
  copy: () => Result,
  orElse?: (refused: Unportable) => Other,
): Result | Other {
  try {
    return copy();
  } catch (error) {
    if (error instanceof Unportable) return orElse?.(error) as Other;
    throw error;
  }
}
