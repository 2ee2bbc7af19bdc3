import type { RunOptions } from '../apply/codemod-run';
import type { Codemod } from '../source/change';
import type { Analysis } from './analyse';
import { codemodFor, type CodemodName, type CodemodOptions } from './codemods';
import { planOf, type Plan } from './plan';

/** @internal */
export async function planCodemod(
  analysis: Analysis,
  name: CodemodName,
  options: CodemodOptions & RunOptions,
): Promise<Plan> {
  const first = name === 'migrate' ? codemodFor(analysis, 'lift', options) : undefined;
  const series = { verb: name === 'wire' ? 'Wire' : 'Lift', first };
  const planned = await planOf(analysis.project, codemodFor(analysis, name, options), options, series);
  const { leftOut } = planned;
  if (name !== 'migrate' || leftOut.length === 0) return planned;

  // It may be only the wiring that does not compile, which is no reason to give up the lift.
  const withoutWiring = codemodFor(
    analysis,
    name,
    options,
    leftOut.map(({ id }) => id),
  );
  const explained: Codemod = (excluded) => {
    const change = withoutWiring(excluded);
    const unwired = leftOut.filter(({ id }) => !excluded.has(id));
    const notes = unwired.map((it) => `${it.name} is not wired, because that would not compile: ${it.detail}`);
    return { ...change, notes: [...change.notes, ...notes] };
  };
  return planOf(analysis.project, explained, options, series);
}
