import { focusReport } from '../report/focus';
import type { Format } from '../report/format-names';
import { renderReport } from '../report/render';
import type { Report } from '../report/types';
import type { Analysis } from './analyse';

export interface RenderOptions {
  /** Narrows the report to this class and its neighbours. */
  focus?: string;
  /** How many edges away the neighbours may be. By default, 1. */
  depth?: number;
  /** Whether the HTML page holds source lines and diffs. On unless false. */
  source?: boolean;
  /** Adds terminal colours to the text format. */
  color?: boolean;
}

/** @internal */
export function narrowed(whole: Report, { focus, depth }: RenderOptions): Report {
  return focus === undefined ? whole : focusReport(whole, focus, depth);
}

export function renderAnalysis(analysis: Analysis, format: Format, options: RenderOptions): string {
  const { excerptsOf, reportOf } = require('./report') as typeof import('./report');
  const { source = true, color } = options;
  const report = narrowed(reportOf(analysis), options);
  const excerpts = format === 'html' && source ? excerptsOf(analysis, report) : undefined;
  return renderReport(report, format, { paths: analysis.paths, color, excerpts });
}
