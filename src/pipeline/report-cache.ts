import os from 'node:os';
import { deserialize, serialize } from 'node:v8';
import { observing, stillHold, type ProbeRecord } from '../project/probes';
import type { Project, SkippedFile } from '../project/types';
import type { Excerpts } from '../report/page-data';
import type { Report } from '../report/types';
import type { Analysis } from './analyse';
import { CacheFile, packed, unpacked } from './cache-file';
import { narrowed, type RenderOptions } from './render';

/** All that the commands which only read need of an analysis, as plain data. */
export interface Survey {
  project: Pick<Project, 'root' | 'files' | 'config'>;
  warnings: readonly string[];
  skipped: readonly SkippedFile[];
  report: Report;
  /** The code for the page that was asked for. */
  excerpts: Excerpts | undefined;
}

export interface SurveyRequest {
  cwd: string;
  paths: readonly string[];
  entries: readonly string[];
  cache: boolean;
  /** Given if the code for a page is wanted. That takes a rewrite, so it is not gathered otherwise. */
  page: Pick<RenderOptions, 'focus' | 'depth'> | undefined;
}

interface Stored {
  observations: ProbeRecord[];
  page: string;
  survey: Survey;
}

/** The stored survey if the disk still gives every answer that it was made from, else one from `analyse`. */
export function surveyOf(request: SurveyRequest, analyse: () => Analysis): Survey {
  if (!request.cache) return surveyFrom(analyse(), request);
  // The search for callers outside the project stops at the home and temporary folders.
  const key = JSON.stringify([request.cwd, request.paths, request.entries, os.homedir(), os.tmpdir()]);
  const file = new CacheFile<Uint8Array>(key, 'report');
  const page = JSON.stringify(request.page ?? null);
  const bytes = file.load();
  const stored = bytes && (deserialize(unpacked(bytes)) as Stored);
  if (stored && (!request.page || stored.page === page) && stillHold(stored.observations)) return stored.survey;

  const [{ analysis, survey }, observations] = observing(() => {
    const fresh = analyse();
    return { analysis: fresh, survey: surveyFrom(fresh, request) };
  });
  const { isWorthStoring } = require('./extract-all') as typeof import('./extract-all');
  if (isWorthStoring(analysis.project, analysis.facts))
    file.save(packed(serialize({ observations, page, survey } satisfies Stored)));
  return survey;
}

function surveyFrom(analysis: Analysis, { page }: SurveyRequest): Survey {
  // Required only now: a stored survey needs none of the engine.
  const { excerptsOf, reportOf } = require('./report') as typeof import('./report');
  const { project, warnings, skipped } = analysis;
  const report = reportOf(analysis);
  return {
    project: { root: project.root, files: project.files, config: project.config },
    warnings,
    skipped,
    report,
    excerpts: page && excerptsOf(analysis, narrowed(report, page)),
  };
}
