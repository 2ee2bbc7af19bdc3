// TypeScript drops an import whose names are used only as types, so not every import loads its module.
import { valueOfStep } from '../facts/steps';
import type { ClassFacts } from '../facts/class-types';
import type { FileFacts } from '../facts/types';
import { valueAt } from '../facts/values';
import { memoiseWeakly } from '../project/helpers/memoise';
import type { Module } from './types';

const hasDecorators = ({ decorators, fields, methods, lastDecoratedParameter }: ClassFacts): boolean =>
  decorators.length > 0 ||
  lastDecoratedParameter !== undefined ||
  [...fields, ...methods].some((member) => member.decorated);

/** With decorator metadata, a type in a decorated signature is a value too. */
export const emitsTypes = ({ settings, facts }: Module): boolean =>
  settings.decoratorMetadata && facts.classes.some(hasDecorators);

export const erasesImports = (module: Module): boolean => !module.settings.keepsImports && !emitsTypes(module);

const importsUsedAsValues = memoiseWeakly((facts: FileFacts): ReadonlySet<number> => {
  const used = new Set(facts.reexports);
  const note = (id: number): void => {
    const value = valueAt(facts.values, id);
    if (value.kind === 'import') used.add(value.source);
  };
  for (const { steps } of facts.functions) for (const step of steps) note(valueOfStep(step));
  for (const [, id] of facts.exports) note(id);
  return used;
});

/** The indexes of the file's imports that exist at run time. */
export function runtimeImports(module: Module): number[] {
  const used = erasesImports(module) ? importsUsedAsValues(module.facts) : undefined;
  return module.facts.imports.flatMap((it, source) => {
    const isErased = used && it.kind === 'import' && !it.bare && !it.lazy && !used.has(source);
    return it.typeOnly || isErased ? [] : source;
  });
}
