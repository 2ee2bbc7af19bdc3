import { explainClass } from '../../report/explain';
import { renderExplanation } from '../../report/formats/explanation';
import { renderJson } from '../../report/formats/json';
import type { ProjectFlags } from '../options';
import { print, usesColour } from '../output';
import { surveyFor } from './survey';

export interface ExplainFlags extends ProjectFlags {
  format: 'text' | 'json';
}

export function runExplain(className: string, flags: ExplainFlags): void {
  const { report } = surveyFor([], flags);
  const explanation = explainClass(report, className);
  if (flags.format === 'json') print(renderJson(explanation));
  else print(renderExplanation(report, explanation, { color: usesColour(process.stdout) }));
}
