import path from 'node:path';
import { narrowed } from '../../pipeline/render';
import type { Survey } from '../../pipeline/report-cache';
import { realPathOf } from '../../project/disk';
import { toProjectPath } from '../../project/paths';
import { UserError } from '../../project/user-error';
import { formatOfFile, type Format } from '../../report/format-names';
import { renderReport } from '../../report/render';
import { saySkipped } from '../analyse';
import type { ProjectFlags } from '../options';
import { asOneLine, print, say, usesColour } from '../output';
import { save } from '../save';
import { surveyFor } from './survey';

export interface ReportFlags extends ProjectFlags {
  format?: Format;
  out?: string;
  focus?: string;
  depth?: number;
  source: boolean;
}

export function runReport(paths: string[], flags: ReportFlags): void {
  const { out, focus, depth } = flags;
  if (depth !== undefined && focus === undefined) throw new UserError('--depth needs --focus <Class>');
  const format = flags.format ?? formatOfFile(out ?? '') ?? 'text';
  if (format === 'html' && out === undefined && process.stdout.isTTY) {
    throw new UserError('the HTML report is a file; add --out report.html');
  }

  const page = format === 'html' && flags.source ? { focus, depth } : undefined;
  const survey = surveyFor(paths, flags, page);
  if (out !== undefined) assertNotSource(survey.project, out);
  // The text on a terminal names them itself.
  if (format !== 'text' || out !== undefined) saySkipped(survey);
  const color = out === undefined && usesColour(process.stdout);
  const excerpts = page && survey.excerpts;
  const text = renderReport(narrowed(survey.report, flags), format, { paths, color, excerpts });
  if (out === undefined) return print(text);
  save(out, text);
  say(`Wrote ${asOneLine(out)}`);
}

/** `--out src/a.js src/b.js` is an easy slip, and `undo` would not bring the file back. */
function assertNotSource({ root, files }: Survey['project'], out: string): void {
  const target = toProjectPath(root, realPathOf(out) ?? path.resolve(out));
  if (files.some((file) => file.path === target) || path.basename(out) === 'package.json') {
    throw new UserError(`--out ${out} would overwrite a file of the project`);
  }
}
