import { focusReport } from '../report/focus';
import type { Format } from '../report/format-names';
import { renderReport } from '../report/render';
import type { Analysis } from './analyse';
import { excerptsOf, reportOf } from './report';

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

export function renderAnalysis(analysis: Analysis, format: Format, options: RenderOptions): string {
  const { focus, depth, source = true, color } = options;
  const whole = reportOf(analysis);
  const report = focus === undefined ? whole : focusReport(whole, focus, depth);
  const excerpts = format === 'html' && source ? excerptsOf(analysis, report) : undefined;
  return renderReport(report, format, { paths: analysis.paths, color, excerpts });
}
