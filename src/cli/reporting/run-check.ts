import path from 'node:path';
import { UserError } from '../../project/user-error';
import { compareWithBaseline, updatedBaseline, type Comparison } from '../../report/baseline/baseline';
import { BASELINE_FILE, formatBaseline, readBaseline, readBaselineRules } from '../../report/baseline/baseline-file';
import { LATER_RULES, rulesNotAdopted } from '../../report/baseline/later-rules';
import { widestCycles } from '../../report/cycles';
import { renderComparison } from '../../report/formats/check';
import { renderJson } from '../../report/formats/json';
import { renderSarif } from '../../report/formats/sarif';
import type { Report } from '../../report/types';
import { plural } from '../../report/wording';
import { saySkipped } from '../analyse';
import { EXIT } from '../exit-codes';
import type { ProjectFlags } from '../options';
import { asOneLine, print, say, usesColour } from '../output';
import { save } from '../save';
import { surveyFor } from './survey';

export interface CheckFlags extends ProjectFlags {
  updateBaseline?: boolean;
  baseline?: string;
  format: 'text' | 'json' | 'sarif';
}

export function runCheck(paths: string[], flags: CheckFlags): void {
  const survey = surveyFor(paths, flags);
  const { root, files, config } = survey.project;
  const file = flags.baseline ?? path.relative(process.cwd(), path.join(root, BASELINE_FILE));
  const baseline = readBaseline(path.resolve(file), file);
  if (!baseline && flags.baseline !== undefined && !flags.updateBaseline) {
    throw new UserError(`${file}: no such baseline; --update-baseline writes it`);
  }

  saySkipped(survey);
  const { findings: all, skipped } = survey.report;
  // An update of some files cannot adopt a rule, as the findings in the others would then be new.
  const adoptsAll = flags.updateBaseline && (!baseline || paths.length === 0);
  const rules = adoptsAll ? LATER_RULES : readBaselineRules(path.resolve(file), file);
  const waiting = rulesNotAdopted(rules, config.rules);
  const findings = all.filter(({ rule }) => !waiting.includes(rule));
  const unchecked = new Set(skipped.map((entry) => entry.file));
  for (const source of files) if (!source.selected) unchecked.add(source.path);
  const wasChecked = (source: string): boolean => !unchecked.has(source);

  if (flags.updateBaseline) {
    const entries = updatedBaseline(findings, baseline ?? [], wasChecked);
    save(file, formatBaseline(entries, rules));
    const accepted = entries.reduce((sum, { count }) => sum + count, 0);
    say(`Wrote ${asOneLine(file)} with ${plural(accepted, 'finding')}.`);
    return;
  }
  const comparison = compareWithBaseline(findings, baseline ?? [], wasChecked, widestCycles(survey.report));
  print(render(comparison, skipped, flags.format));
  if (all.length > findings.length) {
    const uncounted = plural(all.length - findings.length, 'finding');
    say(`Not counted: ${uncounted} of newer rules (${waiting.join(', ')}). --update-baseline adopts those rules.`);
  }
  if (comparison.fresh.length > 0) process.exitCode = EXIT.failed;
}

function render(comparison: Comparison, skipped: Report['skipped'], format: CheckFlags['format']): string {
  const { fresh: findings, known, fixed } = comparison;
  if (format === 'json') return renderJson({ schemaVersion: 1, findings, known, fixed });
  if (format === 'sarif') return renderSarif({ findings, skipped });
  return renderComparison(comparison, { color: usesColour(process.stdout) });
}
