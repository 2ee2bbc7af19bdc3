import { concreteDependency } from './concrete-dependency';
import { containerInjection } from './container-injection';
import { dependencyCycle } from './dependency-cycle';
import { envRead, globalRegistry, serviceLocator, singletonAccess } from './lookups';
import { hiddenConstruction } from './hidden-construction';
import { sharedImport } from './shared-import';
import { staticService } from './static-service';
import { withoutSuppressed } from './suppression';
import { tooManyDependencies } from './too-many-dependencies';
import type { Finding, Rule, RuleContext, RuleName } from './types';

export const RULES: readonly Rule[] = [
  serviceLocator,
  containerInjection,
  singletonAccess,
  globalRegistry,
  envRead,
  hiddenConstruction,
  sharedImport,
  staticService,
  tooManyDependencies,
  dependencyCycle,
  concreteDependency,
];

export function runRules(rules: readonly Rule[], context: RuleContext): (Finding & { rule: RuleName })[] {
  const { graph } = context;
  return rules
    .filter(({ name }) => graph.project.config.rules?.[name]?.enabled !== false)
    .flatMap((rule) =>
      withoutSuppressed(graph, rule.name, rule.find(context)).map((it) => ({ rule: rule.name, ...it })),
    );
}
