import type { Graph } from '../graph/graph';
import { matchGlobs } from '../project/globs';
import { placeAt } from './places';
import type { Finding, RuleName } from './types';

/** A comment covers its line, or all of a class that begins there. */
function isSilencedByComment(graph: Graph, rule: RuleName, { module, owner, line }: Finding): boolean {
  return module.facts.suppressions.some((comment) => {
    if (comment.rules.length > 0 && !comment.rules.includes(rule)) return false;
    if (comment.line === 0 || comment.line === line) return true;
    return !!owner && [owner.facts.line, placeAt(graph, module, owner.facts.start).line].includes(comment.line);
  });
}

/** The findings that neither the selection, the config nor a comment leaves out. */
export function withoutSuppressed(graph: Graph, rule: RuleName, findings: readonly Finding[]): Finding[] {
  const { exclude = [], allow = [] } = graph.project.config.rules?.[rule] ?? {};
  const isExcluded = matchGlobs(exclude);
  const isAllowed = (subject: string): boolean =>
    allow.some((it) => (it.endsWith('*') ? subject.startsWith(it.slice(0, -1)) : subject === it));
  return findings.filter(
    (it) =>
      it.module.file.selected &&
      !isExcluded(it.module.path) &&
      !isAllowed(it.subject) &&
      !isSilencedByComment(graph, rule, it),
  );
}
