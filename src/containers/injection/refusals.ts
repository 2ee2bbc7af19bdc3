import { reason, type RefusalReason } from '../../source/notes';

/** Why a class that a container builds, or one of its dependencies, stays. `%` stands for the place or name behind it. */
export const INJECTION_REFUSALS = {
  'not-typescript': reason('it is not TypeScript', 'Only TypeScript can decorate a parameter.'),
  'no-parameter-decorators': reason(
    'its tsconfig allows no decorators on parameters',
    'Turn on `experimentalDecorators`.',
  ),
  'no-metadata': reason(
    'the container finds parameters by their emitted types, and % may not emit them',
    'Build with `emitDecoratorMetadata` and a compiler that honours it.',
  ),
  'not-top-level': reason('it is not declared at the top level of its file', 'Move it there.'),
  'irregular-constructor': reason(
    'the container could not fill a parameter added to its constructor',
    'Write it as a class whose constructor names what it needs, without overloads, directives or a rest element.',
  ),
  'has-subclass': reason(
    '% extends it, and would have to pass the new parameters on',
    'Add the parameter to both by hand.',
  ),
  'inherits-constructor': reason('it inherits its constructor', 'Give it one of its own.'),
  'inherits-tokens': reason(
    'the container would apply the `@inject`s of % to the new parameters',
    'Repeat every parameter of the base, each with its own decorator.',
  ),
  'undecorated-parameters': reason(
    'it has parameters that the container leaves alone now, and might fill afterwards',
    'Decorate the class and each of its parameters.',
  ),
  'foreign-decorator': reason(
    'its decorator % may build it or read its parameters',
    "Use the container's own decorator on it, or add the parameter by hand.",
  ),
  published: reason('the package exports it, so code elsewhere may register it', 'Add the parameter by hand.'),
  'unread-caller': reason('% names it and could not be read', 'Make that file parse, or remove the mention.'),
  'surplus-arguments': reason(
    '% may pass something in place of the new parameters',
    'Pass only what the constructor declares.',
  ),
  'handed-on': reason(
    '% hands it to code that may build it without the new providers',
    'Name the class directly where it is registered.',
  ),
  'own-arguments': reason(
    '% lists the arguments to build it with',
    'Remove `deps`, so that the class says what it needs.',
  ),
  'auto-mocked': reason(
    '% replaces all that it injects with mocks',
    'Add the parameter by hand, and tell that test about it.',
  ),
  'library-mocked': reason('% replaces the container library with a mock', 'Let the mock keep the real exports.'),
  'container-cleared': reason(
    '% clears the container, and with it the new registration',
    'Clear only the instances, or resolve from a child container.',
  ),
  'old-version': reason('this version of % has no way to register it', 'Upgrade the library.'),
  'no-polyfill': reason(
    'its file would have to load %, which the project does not list',
    'Decorate the class by hand.',
  ),
  'no-root': reason(
    '% puts it in an injector that has no root above it',
    'List it in a module, a route or a component.',
  ),
  'untyped-member': reason(
    "the type of the constructor's parameter cannot be given a member for it",
    'Add the member by hand.',
  ),
  enumerated: reason('% goes through all the registrations, and would meet a new one', 'Name those that it needs.'),
  unbound: reason('nothing binds it', 'Bind the class, or remove its decorator.'),
  unlisted: reason('no module lists it', 'Add it to a module, or delete it.'),
  'no-container': reason(
    'the container that builds it cannot be found in the source',
    'Register the class by name, on a container that a variable holds.',
  ),
  'registered-out-of-reach': reason(
    '% lists it, and is outside the package or the files to edit',
    'Run unnew on a folder that holds both.',
  ),
  'registered-in-class': reason(
    '% registers it inside a class that may change too',
    'Move the registration to a function.',
  ),
  'spread-settings': reason('% spreads other settings, which may replace its providers', 'Write those settings out.'),
  'unknown-mode': reason('its injection mode cannot be read', 'Write `.proxy()` or `.classic()` on its registration.'),
  'not-in-place': reason(
    'the class can ask for it only with `inject()`, which cannot stand there',
    'Build it in a method of the class.',
  ),
  'uses-parameter': reason(
    'it uses a parameter or a type parameter, which a registration cannot see',
    'Add the parameter by hand.',
  ),
  'cannot-move': reason(
    'its code cannot be written in %, or would load a module earlier there',
    "Export what it uses, and import the class's file in that one.",
  ),
} satisfies Record<string, RefusalReason>;

export type InjectionRefusalCode = keyof typeof INJECTION_REFUSALS;

export class InjectionRefusal {
  readonly detail: string;

  constructor(
    readonly code: InjectionRefusalCode,
    subject = '',
  ) {
    this.detail = INJECTION_REFUSALS[code].message.replace('%', () => subject);
  }
}
