import { analyseProject } from '../pipeline/analyse';
import { reportOf } from '../pipeline/report';
import { groupBy } from '../project/helpers/collections';
import { projectTransform, skippedNotes, type Transform } from './project-transform';
import { withTodoComments } from './todo-comments';

const RULES = new Set(['service-locator', 'container-injection', 'singleton-access', 'global-registry']);

/** Marks each place where code fetches its own dependencies with a comment, and reports it. */
export function flagLocatorsTransform(): Transform {
  return projectTransform('flag-locators', async (project) => {
    const analysis = analyseProject(project);
    const outcome = skippedNotes(analysis.skipped);
    const flagged = reportOf(analysis).findings.filter(({ rule }) => RULES.has(rule));
    for (const [file, findings] of groupBy(flagged, (it) => it.file)) {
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
