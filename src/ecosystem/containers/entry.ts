/** One way to reach a library's container, and what is asked of it. */
export interface ContainerAccess {
  /** The path from the package to the container, with a dot after each part. */
  path: RegExp;
  /** Where other things have that path too, what the container's variable or field is called. */
  named?: RegExp;
  /** Its methods that hand out a service. Undefined if every property is one. */
  lookups?: RegExp;
}

export interface TokenDecorator {
  from: string;
  name: string;
}

/** What is known of one container library. The code that writes for it is in src/containers/<id>/. */
export interface ContainerEntry {
  /** The value of `--container`, and the name of its folder. */
  id: string;
  /** In messages. */
  name: string;
  /** The package that a project depends on. */
  package: string;
  /** Every package that its container or its decorators come from, where there are several. */
  family?: RegExp;
  /** What must be installed with it. Not every package manager installs peers. */
  peers?: readonly string[];
  access: readonly ContainerAccess[];
  /** The functions and methods through which it takes a service only to hand it out again. */
  holdsThrough?: readonly string[];
  /** A look-up by a key without a type gives whatever type its caller expects. */
  infersLookupType?: true;
  /** Asking for an instance that has a `then` method gives what that resolves to. */
  awaitsInstances?: true;
  /** It calls these methods on an instance that it holds, which `new` alone never did. */
  hooks?: RegExp;
  /** Where `wire` registers the program's roots: in a container's file (target.ts), or only in its modules. */
  wiring?: 'container' | 'modules';
  /** Set if it builds the project's classes, and its folder has an injector.ts to tell it about new parameters. */
  builds?: {
    /** Its method that registers every file that a glob matches. */
    loader?: string;
    /** Class decorators of other packages, by dotted name, that leave the constructor alone. */
    harmless?: RegExp;
    /** The parameter decorator that names a class where the type is an interface. Class decorators come from there too. */
    tokenDecorator?: TokenDecorator;
    /** Classes, by dotted name, that its own documentation builds in place. */
    idioms?: RegExp;
  };
  /** The first version that has each feature which the written code depends on. */
  since?: Readonly<Record<string, string>>;
}
