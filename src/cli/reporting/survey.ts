import { surveyOf, type Survey, type SurveyRequest } from '../../pipeline/report-cache';
import { analyseFor, sayWarnings } from '../analyse';
import type { ProjectFlags } from '../options';

/** The report on the project that holds `paths`, from the cache if nothing that it rests on has changed. */
export function surveyFor(paths: readonly string[], flags: ProjectFlags, page?: SurveyRequest['page']): Survey {
  let isFresh = false;
  const survey = surveyOf({ cwd: process.cwd(), paths, entries: flags.entry ?? [], cache: flags.cache, page }, () => {
    isFresh = true;
    return analyseFor(paths, flags);
  });
  if (!isFresh) sayWarnings(survey);
  return survey;
}
