import { z } from 'zod';

const texts = z.array(z.string().min(1)).optional();

const rule = z.strictObject({
  enabled: z
    .boolean()
    .optional()
    .describe('False turns the rule off. True makes `check` count a rule that is newer than the baseline.'),
  exclude: texts.describe('Globs of the files in which the rule finds nothing.'),
  allow: texts.describe('Subjects that are no finding: keys, classes or variables. A final * matches any ending.'),
});

const rules = z.strictObject({
  'service-locator': rule.optional(),
  'container-injection': rule.optional(),
  'singleton-access': rule.optional(),
  'global-registry': rule.optional(),
  'env-read': rule.optional(),
  'hidden-construction': rule.optional(),
  'shared-import': rule.optional(),
  'static-service': rule.optional(),
  'too-many-dependencies': rule.extend({ max: z.int().min(0).optional().describe('By default, 7.') }).optional(),
  'dependency-cycle': rule.optional(),
  'concrete-dependency': rule.optional(),
  'missing-registration': rule.optional(),
  'container-cycle': rule.optional(),
  'captive-dependency': rule.optional(),
});

export type RuleSettings = z.output<typeof rules>;

export const ruleSettings = {
  rules: rules.optional().describe('What `report` and `check` count as a finding.'),
};
