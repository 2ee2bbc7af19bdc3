// What `--eager` lets a construction run ahead of.
import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { nameOf, rootOf, valueAt, type Value, type ValueId } from '../../facts/values';
import type { Module } from '../../graph/types';
import { topLevelNameOf } from '../../graph/modules';

/** `this.log.info`, as far as its names are known. */
function pathOf(values: readonly Value[], id: ValueId): string {
  const names: string[] = [];
  let value = valueAt(values, id);
  for (; value.kind === 'member'; value = valueAt(values, value.of)) names.unshift(value.name ?? '…');
  const root = value.kind === 'this' || value.kind === 'super' ? value.kind : nameOf(value);
  const isUnnamedImport = value.kind === 'import' && (root === 'default' || root === '*');
  return [...(root === undefined || isUnnamedImport ? [] : [root]), ...names].join('.');
}

export function describeStep(module: Module, step: Step): string {
  const { facts } = module;
  const id = valueOfStep(step);
  const value = valueAt(facts.values, id);
  const declared = topLevelNameOf(module, id);
  const path = declared ?? (value.kind === 'class' ? facts.classes[value.index]?.name : pathOf(facts.values, id));
  switch (kindOfStep(step)) {
    case StepKind.super:
      return 'super()';
    case StepKind.throw:
      return 'a throw';
    case StepKind.call:
      return path ? `${path}()` : 'a call';
    case StepKind.construct:
      return path ? `new ${path}()` : 'a `new`';
    case StepKind.write:
      return path ? `a write to ${path}` : 'a write';
    default:
      return path ? `a read of ${path}` : 'a read';
  }
}

/** After `options.port = 80`, an earlier `new Server(options)` would get other arguments, which nobody has accepted. */
export function changesInput(
  { facts }: Module,
  earlier: readonly Step[],
  own: readonly Step[],
  used: ValueId[],
): boolean {
  const root = (id: ValueId): Value => rootOf(facts.values, id);
  const inputs = new Set([...own.map(valueOfStep), ...used].map(root));
  return earlier.some((step) => kindOfStep(step) === StepKind.write && inputs.has(root(valueOfStep(step))));
}
