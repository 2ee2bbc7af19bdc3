// A stub instance is made without the constructor, so a real method that runs on it finds no added field.
import { STUB_INSTANCES } from '../../ecosystem/testing/mock-libraries';
import { nameOf, valueAt, type Value } from '../../facts/values';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { lineageOf } from '../hierarchy';
import type { Graph } from '../graph';
import type { ClassNode, Module } from '../types';

/** `place` for the `orders.place.withArgs(1)` in `orders.place.withArgs(1).callThrough()`. */
function stubBehind(values: readonly Value[], start: Value): string | undefined {
  let value = start;
  for (let call = value; call.kind === 'result'; call = value) {
    const callee = valueAt(values, call.of);
    if (callee.kind !== 'member' || !STUB_INSTANCES.configures.test(callee.name ?? '')) return undefined;
    value = valueAt(values, callee.of);
  }
  return value.kind === 'member' ? nameOf(value) : undefined;
}

/** The members on which a file does anything but say what a stub gives, or ask how it was called. */
function mayRunIn({ facts: { values } }: Module): string[] {
  const { configures, inspects } = STUB_INSTANCES;
  return values.flatMap((value) => {
    if (value.kind !== 'member' || configures.test(value.name ?? '') || inspects.test(value.name ?? '')) return [];
    return stubBehind(values, valueAt(values, value.of)) ?? [];
  });
}

const stubsIn = memoiseWeakly(({ modules, flow }: Graph) => {
  const tests = [...modules.values()].filter(({ facts }) => facts.testCalls !== undefined);
  const subjects = tests.flatMap((module) =>
    (module.facts.testCalls ?? [])
      .filter(({ callee }) => STUB_INSTANCES.makers.includes(nameOf(valueAt(module.facts.values, callee)) ?? ''))
      .flatMap(({ subject }) => [...flow.mayHold(module, subject)]),
  );
  const classes = new Set(subjects.flatMap((it) => (it.kind === 'class' ? lineageOf(it) : [])));
  // A helper may make the instance for another file.
  const users = classes.size > 0 ? tests : [];
  return { classes, methods: new Map(users.flatMap((it) => mayRunIn(it).map((name) => [name, it.path]))) };
});

/** A test that may let the real method run on a stub instance of its class. */
export function runsOnStubIn(graph: Graph, owner: ClassNode, method: string): string | undefined {
  const { classes, methods } = stubsIn(graph);
  return classes.has(owner) ? methods.get(method) : undefined;
}
