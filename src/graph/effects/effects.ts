import type { Step } from '../../facts/steps';
import { Effect } from './effect';
import type { Flow } from '../instances/flow';
import type { Hierarchy } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import { PatchedMethods } from './patched-methods';
import { StepEffects, type EffectSink, type Ownership } from './step-effects';
import { UNKNOWN_REFERENT } from '../resolve/referent-table';
import type { ClassNode, FunctionReferent, Module } from '../types';

/** A function, or all that runs when a class is constructed. */
type Code = FunctionReferent | ClassNode;

const ON_OTHERS = Effect.anything | Effect.clock | Effect.converts;
const EVERYTHING = Effect.anything | Effect.readsSelf | Effect.writesSelf;

/** An effect as the caller sees it, given whose object the callee's `this` is. */
function seenFromCaller(effect: Effect, receiver: Ownership): Effect {
  if (receiver === 'self') return effect;
  const onOthers = effect & ON_OTHERS;
  if (receiver === 'private') return onOthers;
  return onOthers | (effect & Effect.readsSelf ? Effect.reads : 0) | (effect & Effect.writesSelf ? Effect.writes : 0);
}

/** What code does, with everything that it calls, across files. Worked out on demand. */
export class Effects {
  readonly patchedMethods: PatchedMethods;
  private readonly known = new Map<Code, Effect>();
  private readonly steps: StepEffects;

  constructor(
    private readonly resolver: ValueResolver,
    hierarchy: Hierarchy,
    flow: Flow,
  ) {
    this.patchedMethods = new PatchedMethods(resolver, flow);
    this.steps = new StepEffects(resolver, hierarchy, flow, this.patchedMethods);
  }

  ofSteps(module: Module, steps: readonly Step[], atLoad = false): Effect {
    return this.sumOf(module, steps, atLoad) & ~Effect.converts;
  }

  /** Whether the steps would read an object that they were given, with no member of it in sight: `${hosts}`. */
  mayConvert(module: Module, steps: readonly Step[]): boolean {
    return (this.sumOf(module, steps, false) & Effect.converts) !== 0;
  }

  private sumOf(module: Module, steps: readonly Step[], atLoad: boolean): Effect {
    let total: Effect = Effect.none;
    const sink: EffectSink = {
      add: (effect) => (total |= effect),
      run: (code, receiver) => (total |= seenFromCaller(this.of(code), receiver)),
    };
    for (const step of steps) this.steps.describe(module, step, atLoad, sink);
    return total;
  }

  /** What `new` of the class does, apart from making the instance. */
  ofConstruction(node: ClassNode): Effect {
    return this.of(node) & ON_OTHERS & ~Effect.converts;
  }

  /** What the constructors of the class's bases do. */
  ofBase(node: ClassNode): Effect {
    let total: Effect = Effect.none;
    this.describeBase(node, { add: (effect) => (total |= effect), run: (code) => (total |= this.of(code)) });
    return total;
  }

  of(start: Code): Effect {
    return this.known.get(start) ?? this.solve(start);
  }

  private describeBase({ base }: ClassNode, sink: EffectSink): void {
    if (base !== undefined) this.steps.construct(base === 'unknown' ? UNKNOWN_REFERENT : base, 'self', sink);
  }

  private describe(code: Code, sink: EffectSink, isSaturated: () => boolean): void {
    if (code.kind === 'class') {
      sink.run(this.resolver.referents.function(code.module, code.facts.initialiser), 'self');
      if (code.facts.ownConstructor) sink.run(this.resolver.bodyOf(code), 'self');
      else this.describeBase(code, sink);
      if (code.facts.decorators.length > 0) sink.add(Effect.anything);
      return;
    }
    for (const step of code.module.facts.functions[code.index]?.steps ?? []) {
      if (isSaturated()) return sink.add(EVERYTHING);
      this.steps.describe(code.module, step, false, sink);
    }
  }

  /** Collects the code that `start` can run, then passes effects back to callers until nothing changes. */
  private solve(start: Code): Effect {
    const found = new Map<Code, { effect: Effect; callers: [Code, Ownership][] }>([
      [start, { effect: 0, callers: [] }],
    ]);
    for (const [code, entry] of found) {
      const callees: [Code, Ownership][] = [];
      const isSaturated = (): boolean => (entry.effect & Effect.anything) === Effect.anything;
      const sink: EffectSink = {
        add: (effect) => (entry.effect |= effect),
        run: (callee, receiver) => callees.push([callee, receiver]),
      };
      this.describe(code, sink, isSaturated);
      if (isSaturated()) entry.effect |= EVERYTHING;
      for (const [callee, receiver] of isSaturated() ? [] : callees) {
        const settled = this.known.get(callee);
        if (settled !== undefined) entry.effect |= seenFromCaller(settled, receiver);
        else if (!found.get(callee)?.callers.push([code, receiver]))
          found.set(callee, { effect: 0, callers: [[code, receiver]] });
      }
    }
    for (const changed = [...found.values()]; changed.length > 0;) {
      const { effect, callers } = changed.pop() ?? { effect: 0, callers: [] };
      for (const [code, receiver] of callers) {
        const caller = found.get(code);
        const added = seenFromCaller(effect, receiver);
        if (!caller || (caller.effect | added) === caller.effect) continue;
        caller.effect |= added;
        changed.push(caller);
      }
    }
    for (const [code, { effect }] of found) this.known.set(code, effect);
    return found.get(start)?.effect ?? EVERYTHING;
  }
}
