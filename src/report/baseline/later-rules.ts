import type { RuleSettings } from '../../project/config/sections/rules';

/** The rules that came after the first release. An upgrade must not turn a passing `check` into a failing one. */
export const LATER_RULES: readonly (keyof RuleSettings)[] = ['shared-import', 'static-service'];

/** The later rules that `check` leaves out: those that the baseline was not written with, nor the config turns on. */
export const rulesNotAdopted = (inBaseline: readonly string[], settings: RuleSettings = {}): string[] =>
  LATER_RULES.filter((rule) => !inBaseline.includes(rule) && settings[rule]?.enabled !== true);
