import type { Report } from './types';

/** The code that the HTML page shows. `--no-source` leaves all of it out. */
export interface Excerpts {
  /** The text of each line that holds a site or a finding, by `file:line`. */
  lines: Record<string, string>;
  /** What `lift` would do on account of each class, by class id. */
  diffs: Record<string, string>;
}

/** What the page hands to the viewer. */
export interface PageData {
  report: Report;
  excerpts: Excerpts | null;
}

export const PAGE_DATA_ID = 'report-data';
