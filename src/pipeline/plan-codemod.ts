import type { Stages } from '../apply/change-variants';
import type { RunOptions } from '../apply/codemod-run';
import type { Analysis } from './analyse';
import { codemodFor, type CodemodName, type CodemodOptions } from './codemods';
import { interfacesAfter } from './interfaces';
import { planOf, type Plan } from './plan';

/** @internal */
export async function planCodemod(
  analysis: Analysis,
  name: CodemodName,
  options: CodemodOptions & RunOptions & { interfaces?: boolean },
): Promise<Plan> {
  const stages: Stages = {
    lift: codemodFor(analysis, 'lift', options),
    liftAndWire: (unwired) => codemodFor(analysis, name, options, unwired),
    addInterfaces: options.interfaces ? (change) => interfacesAfter(analysis, change, options.classes) : undefined,
  };
  const codemod = name === 'migrate' ? stages : codemodFor(analysis, name, options);
  return planOf(analysis.project, codemod, options, { verb: name === 'wire' ? 'Wire' : 'Lift' });
}
