export type Verdict = 'inject' | 'factory' | 'keep' | 'blocked';

export interface Reason {
  verdict: Verdict;
  message: string;
  remedy?: string;
}

const inject = (message: string): Reason => ({ verdict: 'inject', message });
const factory = (message: string): Reason => ({ verdict: 'factory', message });
const keep = (message: string): Reason => ({ verdict: 'keep', message });
const blocked = (message: string, remedy: string): Reason => ({ verdict: 'blocked', message, remedy });

/** Every reason that a site can be given. The codes are part of the JSON report. */
export const REASONS = {
  'once-per-instance': inject('built once for each instance, and building it earlier cannot be observed'),
  stateless: inject('has no state and its construction has no effects, so one instance serves every call'),
  'with-outer': inject('moves with the dependency that it is an argument of'),
  'same-object': inject('one shared object, which is the same whenever it is read'),

  'per-call': factory('built anew on each call'),
  conditional: factory('built only on some paths, or more than once'),
  deferred: factory('built later, in a callback'),
  'needs-context': factory('its arguments come from `this` or from locals'),
  'order-matters': factory('building it before the code above it could be observed'),
  'long-arguments': factory('its arguments are too long for a parameter list, so they stay where they are'),
  'read-on-use': factory(
    'a shared object that may be unset or replaced after the class is built, so each use reads it',
  ),

  'built-in': keep('a built-in'),
  error: keep('an error'),
  value: keep('a value, entity or event, not a collaborator'),
  'private-state': keep('private state of its owner, such as a collection or an emitter'),
  'own-logger': keep('a logger that each class makes for itself, with its own label'),
  product: keep('what a factory method returns'),
  assembled: keep('one of many parts that a method sets up and lets go, as an entry point does'),
  'table-entry': keep('one of more than ten of its class that the owner holds, which makes them its data'),
  'own-class': keep('the class itself or one of its family'),
  'already-default': keep('a default that callers can already replace'),
  'dynamic-target': keep('the class is chosen at run time or handed in'),
  'marked-keep': keep('marked as a value by a comment or the config'),

  'framework-built': blocked(
    'a framework builds the class and decides its arguments',
    "Supply the dependency the framework's way (a provider, a prop, a context), or move the logic to a plain class.",
  ),
  'decorated-class': blocked(
    "a decorator may read the constructor's parameters",
    'Register the dependency with the container that the decorator belongs to, and add the parameter its way.',
  ),
  'class-escapes': blocked(
    'the class is passed as a value to code that may build it with more arguments',
    'Pass a function that builds it, such as `(options) => new X(options)`, instead of the class.',
  ),
  'surplus-arguments': blocked(
    'a caller passes more arguments than the constructor declares',
    'Remove the surplus arguments, or declare them.',
  ),
  'spread-arguments': blocked('a caller spreads an unknown number of arguments', 'Pass the arguments one by one.'),
  'variadic-constructor': blocked(
    'the constructor takes any number of arguments, so there is no end to add to',
    'Replace the rest parameter or `arguments` with an array or named parameters.',
  ),
  'unknown-base-arguments': blocked(
    'the class passes its arguments to a base whose parameters cannot be repeated',
    'Write a constructor that names the parameters and passes them to `super`.',
  ),
  'irregular-constructor': blocked(
    'the constructor uses `eval`, or does not call `super` as a plain statement',
    'Call `super(…)` once, as a statement of its own.',
  ),
  'private-constructor': blocked(
    'the constructor is private, and no static method can pass a dependency on to it',
    'Make the constructor public, or build the class in a public static method that is only ever called.',
  ),
  'static-context': blocked(
    'static code has no instance to hold a dependency',
    'Make it an instance method, or give the method a parameter.',
  ),
  'other-this': blocked(
    'it is in a nested function whose `this` is not the instance',
    'Use an arrow function, or `var self = this` at the top of the method.',
  ),
  'detached-method': blocked(
    'the method may be called without its object or on another, and binding it would show',
    'Bind the method in the constructor, or wrap it in an arrow function where it is passed.',
  ),
  'borrowed-method': blocked(
    'the method may run on an object that the constructor did not build',
    'Build such objects with `new`, and call the base constructor from every subclass.',
  ),
  'called-during-construction': blocked(
    'the method may run before the constructor could store the dependency',
    'Call the method after construction, not from a base constructor or a field initialiser.',
  ),
  'instance-escapes': blocked(
    'an instance goes to code that cannot be followed, which may list, clone, compare or proxy it',
    'Give the method a parameter, or hand that code plain data or a function instead of the instance.',
  ),
  'observed-instance': blocked(
    'instances are listed or copied, and no `#private` field can keep the dependency out of it',
    'Give the method a parameter, or allow `#private` fields and copy instances through the constructor.',
  ),
  'structural-type': blocked(
    'other objects stand in for the class by its shape, which a new field would change',
    'Give them an interface to implement; `unnew extract-interface` writes one.',
  ),
  'late-binding': blocked(
    'the class is loaded or declared where the constructor cannot name it',
    'Import it at the top of the file, under a name that no constructor parameter has.',
  ),
  'field-order': blocked(
    'the field initialisers cannot move to the constructor with the same result',
    'Assign the field in the constructor.',
  ),
  'silenced-error': blocked(
    'a comment hides a type error on the line, and the error might not stay with it',
    'Fix the error and remove the comment.',
  ),
  'type-not-nameable': blocked(
    "the dependency's type cannot be written in the constructor",
    'Export the types that its constructor uses, or give the `new` explicit type arguments.',
  ),
  'narrowed-lookup': blocked(
    'its type is narrowed by a test, which the compiler would not carry over to a second call',
    'Read it into a constant, and test that.',
  ),
  'function-reads-this': blocked(
    'the function uses `this`, which a call through a field would change',
    'Import its module as a whole, or wrap it in an arrow function.',
  ),
  'inferred-lookup': blocked(
    'its type is inferred from where it stands',
    'Give it a type argument, as in `get<Mailer>(key)`.',
  ),
} as const satisfies Record<string, Reason>;

export type ReasonCode = keyof typeof REASONS;

/** A reason, with the place or name that it comes from. */
export interface Cause {
  reason: ReasonCode;
  detail?: string;
}
