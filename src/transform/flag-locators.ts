import { analyseProject } from '../pipeline/analyse';
import { reportOf } from '../pipeline/report';
import { append } from '../project/helpers/collections';
import type { ReportFinding } from '../report/types';
import { projectTransform, skippedNotes, type Transform } from './project-transform';
import { withTodoComments } from './todo-comments';

const RULES = new Set(['service-locator', 'container-injection', 'singleton-access', 'global-registry']);

/** Marks each place where code fetches its own dependencies with a comment, and reports it. */
export function flagLocatorsTransform(): Transform {
  return projectTransform('flag-locators', async (project) => {
    const analysis = analyseProject(project);
    const outcome = skippedNotes(analysis.skipped);
    const byFile = new Map<string, ReportFinding[]>();
    for (const finding of reportOf(analysis).findings)
      if (RULES.has(finding.rule)) append(byFile, finding.file, finding);
    for (const [file, findings] of byFile) {
      const { text, encoding } = project.read(file);
      outcome[file] = {
        // jscodeshift saves everything as UTF-8.
        after: encoding === 'utf8' ? withTodoComments(file, text, findings) : undefined,
        notes: findings.map(({ line, rule, message }) => `line ${line}: ${rule}: ${message}`),
      };
    }
    return outcome;
  });
}
