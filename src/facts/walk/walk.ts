import type * as t from '@babel/types';
import type { Role } from '../accesses/access-hints';
import type { ClassFacts, ConstructorFacts, SiteFacts } from '../class-types';
import type { Comments } from './comments';
import type { OpenLookup } from '../accesses/lookups';
import { Scope, type Binding } from './scope';
import { packStep, StepKind, type Step } from '../steps';
import type { FileFacts, FunctionFacts } from '../types';
import { FRESH, UNKNOWN, ValueTable, type ValueId, type Variable } from '../values';

/** The member of a class that the walk is in, however deeply. */
export interface MemberContext {
  readonly owner: ClassFacts;
  readonly classIndex: number;
  readonly place: SiteFacts['place'];
  readonly index: number;
  readonly start: number;
  /** The function that runs when the member does. */
  readonly function: number;
  /** The value of `this` for the instance. */
  readonly self: ValueId;
  readonly constructorFacts?: ConstructorFacts;
  readonly aliasesOfThis: Binding[];
  usesThis: boolean;
}

/** The function that the walk is in. Callbacks that run at once, such as an IIFE, share their caller's. */
export interface Frame {
  readonly index: number;
  readonly facts: FunctionFacts;
  readonly ordered: boolean;
  conditional: number;
  repeated: number;
  hasReturned: boolean;
}

/** The state of one pass over one file, and the primitives that record facts. */
export class Walk {
  readonly table = new ValueTable();
  readonly facts: Omit<FileFacts, 'moves'>;
  scope = new Scope(undefined, 0);
  frame: Frame;
  member: MemberContext | undefined;
  thisValue: ValueId = UNKNOWN;
  /** Where `return` puts its value. */
  returns: ValueId[] = [];
  /** The constructor whose `arguments` is in scope. */
  argumentsOf: ConstructorFacts | undefined;
  /** The nodes from the program down to the current one. */
  readonly path: t.Node[] = [];
  /** While `tracing`, each name that is used. A string is a global, `this`, or a keyword bound to its place. */
  readonly trace: (Binding | string)[] = [];
  tracing = 0;
  lookup: OpenLookup | undefined;
  readonly roles = new Map<ValueId, Role>();
  /** Questions that only the end of the file can answer, such as whether a name is ever reassigned. */
  readonly atEnd: (() => void)[] = [];
  readonly escapes = new Set<ValueId>();
  readonly taken = new Set<ValueId>();
  /** For each step, the last function that recorded it. */
  private readonly recordedIn = new Map<Step, number>();

  constructor(
    readonly text: string,
    readonly comments: Comments,
  ) {
    this.facts = {
      format: 'script',
      syntax: 'es5',
      values: this.table.values,
      functions: [],
      classes: [],
      imports: [],
      exports: [],
      reexports: [],
      moduleExports: [],
      topLevelNames: [],
      firstRunAt: text.length,
      invocations: [],
      assignments: [],
      passes: [],
      escapes: [],
      taken: [],
      exposed: [],
      lazyMembers: [],
      pathMentions: [],
      accesses: [],
      registrations: [],
      keyedUses: [],
      suppressions: comments.suppressions,
    };
    this.frame = this.newFrame(false);
  }

  newFrame(ordered: boolean): Frame {
    const facts: FunctionFacts = { steps: [] };
    const index = this.facts.functions.push(facts) - 1;
    return { index, facts, ordered, conditional: 0, repeated: 0, hasReturned: false };
  }

  pushScope(): Scope {
    const outer = this.scope;
    this.scope = new Scope(outer, this.frame.index);
    return outer;
  }

  source(node: t.Node): string {
    return this.text.slice(node.start ?? 0, node.end ?? 0);
  }

  sawModernSyntax(): void {
    if (this.facts.syntax === 'es5') this.facts.syntax = 'es2015';
  }

  step(kind: StepKind, value: ValueId): void {
    const step = packStep(kind, value);
    if (!this.frame.ordered) {
      if (this.recordedIn.get(step) === this.frame.index) return;
      this.recordedIn.set(step, this.frame.index);
    }
    this.frame.facts.steps.push(step);
  }

  valueOf(binding: Binding): ValueId {
    if (binding.value === undefined) {
      const variable: Variable = { kind: 'variable', name: binding.name, holds: [], readyAt: binding.readyAt };
      if (binding.scope.owner === 0) variable.shared = true;
      binding.variable = variable;
      binding.value = this.table.add(variable);
    }
    return binding.value;
  }

  /** Notes that a value is put somewhere that the graph can follow. */
  keep(id: ValueId): ValueId {
    if (id <= FRESH) return id;
    const value = this.table.at(id);
    if (value.kind === 'member') this.taken.add(id);
    else if (value.kind === 'this') this.step(StepKind.lend, id);
    else if (value.kind === 'either') for (const option of value.options) this.keep(option);
    // Only the direct uses of a parameter are followed.
    else if (value.kind === 'variable' && value.parameter) this.escapes.add(id);
    return id;
  }

  /** Notes that a value goes somewhere that the graph cannot follow. */
  escape(id: ValueId): void {
    if (id > FRESH) this.escapes.add(this.keep(id));
  }

  /** Notes that the keys of a value are listed, as `for…in` and spreading do. */
  list(id: ValueId): void {
    if (id > FRESH) this.facts.passes.push([this.table.member(this.table.global('Object'), 'keys'), 0, id]);
  }
}
