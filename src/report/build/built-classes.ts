import type { ReasonCode } from '../../lift/reasons';
import { groupBy } from '../../project/helpers/collections';
import type { Report, ReportSite } from '../types';

/** The sites that build one class. They share its verdict as a service or a value, so one line of config overrules all. */
export interface BuiltClass {
  name: string;
  id: string | null;
  lifted: number;
  blocked: number;
  kept: number;
  isService: boolean;
  /** The line of unnew.config.json that would make a service a value, or a value a service. */
  overrule: string;
}

/** A site with one of these reasons was kept without asking whether its class is a service. */
const NOT_JUDGED = new Set<string>([
  'built-in',
  'error',
  'own-class',
  'already-default',
  'dynamic-target',
  'product',
] satisfies ReasonCode[]);

/** The classes with the most sites come first. */
export function builtClasses({ sites }: Pick<Report, 'sites'>): BuiltClass[] {
  const judged = sites.filter(({ reason }) => !NOT_JUDGED.has(reason));
  const groups = [...groupBy(judged, ({ targetFile, target }) => `${targetFile}#${target}`).values()];
  const namesakes = groupBy(groups, ([first]) => first.target);
  return groups
    .sort((a, b) => b.length - a.length)
    .map((group) => {
      const [first] = group;
      const count = (...verdicts: ReportSite['verdict'][]): number =>
        group.filter((it) => verdicts.includes(it.verdict)).length;
      const isService = count('keep') < group.length;
      const isAmbiguous = (namesakes.get(first.target)?.length ?? 0) > 1;
      const key = (isAmbiguous && first.targetId) || first.target;
      return {
        name: first.target,
        id: first.targetId,
        lifted: count('inject', 'factory'),
        blocked: count('blocked'),
        kept: count('keep'),
        isService,
        overrule: `"${isService ? 'values' : 'services'}": [${JSON.stringify(key)}]`,
      };
    });
}
