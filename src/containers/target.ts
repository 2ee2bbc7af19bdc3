import type * as t from '@babel/types';
import type { Graph } from '../graph/graph';
import type { EditedFile } from '../wire/rewrite/edited-file';
import type { ContainerSource } from './reading/read';
import type { HasFeature } from './versions';
import type { Code } from '../wire/code/code';
import type { Lifetime, Registration } from '../wire/model';
import type { SourceModule } from '../source/source-module';
import type { Dialect } from '../source/dialect';

/** A registration as it stands in a container's source, whoever wrote it. */
export interface FoundRegistration {
  id: string;
  /** The property or call that registers it. */
  node: t.Node;
  form: 'factory' | 'class' | 'value' | 'alias';
  /** The factory function, the class, the value, or the key of the service that an alias stands for. */
  subject: t.Node;
  lifetime: Lifetime;
  /** The node that the library's `lifetime` wraps. */
  resolver: t.Node;
  /** Where the lifetime is an option instead: the `true` that makes it transient. */
  transientFlag?: t.Node;
  /** The tokens whose services its function takes as arguments, in place of a receiver. */
  injects?: t.Node[];
  /** It has options besides its lifetime, such as a name, so its id alone may not give what it builds. */
  isQualified?: boolean;
}

/** What a target needs to know about a file that asks its container for services. */
export interface LookingUp {
  dialect: Dialect;
  /** The variable that holds the container. */
  container: string;
  /** What a factory asks for its dependencies; the library's `receiver`, unless an existing factory names it otherwise. */
  receiver: string;
  /** How the container's calls name a service: a typed token, or a string. */
  token(id: string): Code;
  /** Present where neither the container nor a token has a type, so that a look-up has to name one. */
  typeOf?: (id: string) => Code;
}

/** The same for the container's own file. */
export interface Writing extends LookingUp {
  /** The file's text before this run; empty for a new one. */
  source: string;
  /** The interface that lists the type of each service. */
  services: string;
}

/** The variable that holds a container, and the statements among which it is filled. */
export interface Home {
  variable: string;
  declaration: t.Statement;
  block: t.Program | t.BlockStatement;
}

/** A table of tokens that the project keeps already. New services get their keys there, and not in a second one. */
export interface ProjectTokens {
  path: string;
  exported: string;
  /** Its name in the container's file. */
  local: string;
  add(file: EditedFile, ids: readonly string[]): void;
}

/** How one container library is written and read. Everything else about wiring is shared. */
export interface ContainerLibrary {
  name: string;
  /** What the project must depend on; the first is the library itself. */
  packages: string[];
  /** The same for an older version of the library, where that needs other code. */
  forVersion?(has: HasFeature): ContainerLibrary;
  /** Imported for their effect, before anything else. */
  polyfills?: string[];
  /** The name that factories give the container. */
  receiver: string;
  /** A class asks by the names of its parameters, and not by decorators. */
  asksByName?: true;
  /** Asked for a class that nobody registered, it builds one. */
  buildsUnregistered?: true;
  /** Factories take no receiver, and ask the variable that holds the container. */
  asksVariable?: true;
  /** In TypeScript, the constant that holds a typed token for each service, and the type of a token. */
  tokens?: { name: string; type: Code; create?(id: string): Code };
  /** Why the library cannot express a lifetime. */
  lacks?: Partial<Record<Lifetime, string>>;
  /** The type of the container that `createContainer` returns. */
  containerType(services: string): Code;
  /** What `createContainer` starts from. */
  create(dialect: Dialect, services: string): Code;
  /** An expression for the service or parameter, asked of `from`. */
  resolve(from: string, id: string, writing: LookingUp): Code;
  /** Text to put before and after a resolver to give it a lifetime. */
  lifetime(lifetime: Exclude<Lifetime, 'transient'>): [Code, Code];
  /** `build` is a function from the receiver to the service. Returns a property if `collect` is given, else a statement. */
  register(registration: Registration, build: Code, writing: Writing): Code;
  /** `value` may only name the parameter, so `actual` is what it holds. */
  registerValue(id: string, value: Code, writing: Writing, actual?: Code): Code;
  /** The statement that takes registrations written as properties. */
  collect?(properties: Code, writing: Writing): Code;
  /** The statements that must come before registering an id a second time. */
  unregister?(id: string, writing: Writing): Code;

  /** Whether this initial value makes a variable hold a container. */
  createsContainer(value: t.Node, module: SourceModule): boolean;
  /** The library's exports that are a container already. */
  globalContainer?: readonly string[];
  /** The container's methods that add to it. */
  registers?: RegExp;
  /** The object of registrations in this node, if it is a `collect` statement's call. */
  collected?(node: t.Node): t.ObjectExpression | undefined;
  /** `source` is the file's text, which may set a default lifetime. */
  registrationsAt(node: t.Node, source?: string): FoundRegistration[];
  /** Finds the ids that any file registers; the first group is the id. */
  claims?: RegExp;
  /** Ids that are taken without a call that registers them, such as the names of files that the library loads. */
  furtherClaims?(graph: Graph, container: ContainerSource): string[];
  projectTokens?(graph: Graph, container: ContainerSource): ProjectTokens | undefined;
  /** Whether the factory's parameters are services by name, so that the first is not the receiver. */
  takesNamedArguments?(registration: FoundRegistration, source: string): boolean;
  /** The id that this node asks for, if it is a look-up on one of the receivers. */
  requestedAt(node: t.Node, isReceiver: (node: t.Node) => boolean): string | undefined;
}

/** The plain target is an object of functions, with no library behind it. */
export const isPlainTarget = (target: ContainerLibrary): boolean => target.packages.length === 0;

export function withLifetime(target: ContainerLibrary, { lifetime }: Registration, resolver: Code): Code {
  if (lifetime === 'transient') return resolver;
  const [before, after] = target.lifetime(lifetime);
  return [...before, ...resolver, ...after];
}
