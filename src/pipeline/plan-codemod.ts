import type { Stages } from '../apply/change-variants';
import type { RunOptions } from '../apply/codemod-run';
import { librariesBuilding } from '../containers/libraries-in-use';
import { notesOnNamedModules, notesOnSetAside } from '../lift/notes';
import { idsOfClasses } from '../report/find-class';
import type { Codemod } from '../source/change';
import type { Analysis } from './analyse';
import { codemodFor, type CodemodName, type CodemodOptions } from './codemods';
import { interfacesAfter } from './interfaces';
import { choicesOf, notesOnFlags } from './lifting';
import { planOf, type Plan } from './plan';

function adviceOnFlags({ graph }: Analysis, name: CodemodName, options: CodemodOptions): string[] {
  const only = idsOfClasses(graph.classes, options.classes);
  const isInjected = name === 'migrate' && librariesBuilding(graph, options.container).length > 0;
  return [
    ...notesOnNamedModules(graph, options.import ?? []),
    ...(only ? [] : notesOnSetAside(graph)),
    ...notesOnFlags(graph, { ...choicesOf(options), only, isInjected }),
  ];
}

/** @internal */
export async function planCodemod(
  analysis: Analysis,
  name: CodemodName,
  options: CodemodOptions & RunOptions & { interfaces?: boolean },
): Promise<Plan> {
  const advice = name === 'wire' ? [] : adviceOnFlags(analysis, name, options);
  const advising =
    (codemod: Codemod): Codemod =>
    (leftOut) => {
      const change = codemod(leftOut);
      return { ...change, notes: [...change.notes, ...advice] };
    };
  const stages: Stages = {
    lift: advising(codemodFor(analysis, 'lift', options)),
    liftAndWire: (unwired) => advising(codemodFor(analysis, name, options, unwired)),
    addInterfaces: options.interfaces ? (change) => interfacesAfter(analysis, change, options.classes) : undefined,
  };
  const codemod = name === 'migrate' ? stages : advising(codemodFor(analysis, name, options));
  return planOf(analysis.project, codemod, options, { verb: name === 'wire' ? 'Wire' : 'Lift' });
}
