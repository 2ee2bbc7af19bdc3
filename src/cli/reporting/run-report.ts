import path from 'node:path';
import { render } from '../../index';
import { realPathOf } from '../../project/disk';
import { toProjectPath } from '../../project/paths';
import type { Project } from '../../project/types';
import { UserError } from '../../project/user-error';
import { formatOfFile, type Format } from '../../report/format-names';
import { analyseFor, saySkipped } from '../analyse';
import type { ProjectFlags } from '../options';
import { asOneLine, print, say, usesColour } from '../output';
import { save } from '../save';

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

  const analysis = analyseFor(paths, flags);
  if (out !== undefined) assertNotSource(analysis.project, out);
  // The text on a terminal names them itself.
  if (format !== 'text' || out !== undefined) saySkipped(analysis);
  const color = out === undefined && usesColour(process.stdout);
  const text = render(analysis, format, { focus, depth, source: flags.source, color });
  if (out === undefined) return print(text);
  save(out, text);
  say(`Wrote ${asOneLine(out)}`);
}

/** `--out src/a.js src/b.js` is an easy slip, and `undo` would not bring the file back. */
function assertNotSource({ root, files }: Project, out: string): void {
  const target = toProjectPath(root, realPathOf(out) ?? path.resolve(out));
  if (files.some((file) => file.path === target) || path.basename(out) === 'package.json') {
    throw new UserError(`--out ${out} would overwrite a file of the project`);
  }
}
