import type * as t from '@babel/types';
import { local, type Code } from './code/code';
import type { SourceModule } from '../source/source-module';
import type { KnownClass } from '../graph/types';
import type { Span } from '../facts/types';

export type Lifetime = 'transient' | 'singleton' | 'scoped';

/** A value that whoever asks for the service passes in. */
export interface RuntimeArgument {
  name: string;
  rest?: boolean;
  optional?: boolean;
  type?: Code;
  /** The constructor's own default, repeated because a dependency is built from this argument. */
  fallback?: Code;
}

/** How one service is built, whatever the container. */
export interface Recipe {
  runtimeArguments: RuntimeArgument[];
  /** Values that are needed twice, computed in order before `value`. */
  locals: { name: string; value: Code; type?: Code }[];
  value: Code;
}

export interface Registration extends Recipe {
  id: string;
  /** The container holds a function that builds the service, because it has run-time or type arguments. */
  isFactory: boolean;
  lifetime: Lifetime;
  isPublic: boolean;
  /** Only in TypeScript. */
  type?: Code;
  typeParameters?: Code;
}

export interface ContainerParameter {
  name: string;
  value: Code;
  /** Only in TypeScript. */
  type?: Code;
}

export interface Environment {
  name: string;
  services: Registration[];
  parameters: ContainerParameter[];
}

/** Code in place of a span of a file. Most are insertions, with an empty span. */
export interface CodeEdit extends Span {
  code: Code;
}

export const codeOfEdits = (edits: readonly CodeEdit[]): Code => edits.flatMap(({ code }) => code);

/** A change to a registration that is already in the container's file. */
export type Amendment =
  | ({ kind: 'edit'; id: string } & CodeEdit)
  | { kind: 'lifetime'; id: string; lifetime: Lifetime }
  | { kind: 'retype'; id: string; type: Code }
  | { kind: 'publish'; id: string };

/** What one run adds to one container; all of it, if the file is new. */
export interface ContainerAdditions {
  /** Dependencies before their dependants. */
  registrations: Registration[];
  parameters: ContainerParameter[];
  amendments: Amendment[];
  environments: Environment[];
  loadsEnvFiles: boolean;
  /** Keys from `moduleKey`, in the order in which the modules must be imported. */
  importOrder: string[];
  /** They go among the imports that the container has, rather than after them. */
  areImportsSorted?: boolean;
}

export function recipeCode({ runtimeArguments, locals, value }: Recipe): Code {
  return [
    ...runtimeArguments.flatMap(({ name, rest, fallback }) => [
      rest ? '...' : '',
      local(name),
      ...(fallback ?? []),
      ';',
    ]),
    ...locals.flatMap((variable) => [local(variable.name), '=', ...variable.value, ';']),
    ...value,
  ];
}

/** A registration that is in the container's file already, so it may have been written or edited by hand. */
export interface ExistingRegistration extends Registration {
  /** Offsets of the whole registration in the file. */
  start: number;
  end: number;
  /** The expression that gives the service; absent where the registration is not a function that ends with one. */
  result?: t.Expression;
  /** Set by planning: the class that it builds, then the decorators around that. */
  built?: KnownClass[];
  /** New code can refer to it with the container's usual call and get the right type. */
  reusable: boolean;
  /** Asking for its id may give something else: it is conditional, registered twice or has further options. */
  mayDiffer?: boolean;
  /** New arguments in it could not reach the container. */
  isSealed?: boolean;
}

/** What planning needs to know about a container that exists. */
export interface ExistingContainer {
  module: SourceModule;
  /** The name of its target. */
  library: string;
  registrations: ExistingRegistration[];
  parameters: ContainerParameter[];
  /** Every id in use, wherever it is registered. */
  claimedIds: string[];
  /** The ids and class names that its overrides for an environment mention. */
  overridesIn(environment: string): ReadonlySet<string | undefined>;
  /** Start-up code can import it and ask it for a new service. */
  takesRoots: boolean;
  /** What its file runs as it loads, besides filling it. */
  ownCode: t.Node[];
}
