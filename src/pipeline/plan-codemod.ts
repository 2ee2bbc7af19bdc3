import type { Stages } from '../apply/change-variants';
import type { RunOptions } from '../apply/codemod-run';
import type { Analysis } from './analyse';
import { codemodFor, type CodemodName, type CodemodOptions } from './codemods';
import { planOf, type Plan } from './plan';

/** @internal */
export async function planCodemod(
  analysis: Analysis,
  name: CodemodName,
  options: CodemodOptions & RunOptions,
): Promise<Plan> {
  const stages: Stages = {
    lift: codemodFor(analysis, 'lift', options),
    liftAndWire: (unwired) => codemodFor(analysis, name, options, unwired),
  };
  const codemod = name === 'migrate' ? stages : codemodFor(analysis, name, options);
  return planOf(analysis.project, codemod, options, { verb: name === 'wire' ? 'Wire' : 'Lift' });
}
