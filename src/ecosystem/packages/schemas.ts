import type { PackageKnowledge } from '../package-knowledge';

/** Checking a value is not among them: it may throw, and it runs the project's own refinements. */
const BUILDERS = `z Joi yup coerce any unknown never void null undefined string number bigint boolean bool date binary symbol
  literal enum nativeEnum mixed object strictObject looseObject array tuple record map set union discriminatedUnion
  intersection alternatives lazy instanceof custom preprocess ref link shape keys keyof extend append merge concat pick omit
  partial deepPartial required optional nullable nullish notRequired defined default catch strict strip passthrough catchall
  readonly brand describe description label messages message error options prefs items of ordered element unwrap or and xor
  with without when try conditional valid invalid allow only oneOf notOneOf forbidden empty min max length nonempty gt gte lt lte
  greater less moreThan lessThan int integer positive negative nonnegative nonpositive finite multipleOf precision port email
  url uri uuid guid cuid hex base64 alphanum iso isoDate datetime time regex pattern matches startsWith endsWith trim lowercase
  uppercase toLowerCase toUpperCase unique single refine superRefine transform pipe test`;

const step = `(${BUILDERS.split(/\s+/).join('|')}|\\(\\))`;

export const schemas: PackageKnowledge[] = [
  { names: /^(zod|joi|@hapi\/joi|yup)$/, builds: new RegExp(`^${step}(\\.(${step}|(?<=shape\\.)\\w+))*$`) },
  { names: /^mongoose$/, builds: /^Schema$/, configures: /^model$/, configured: /^(connection\.)?models\b/ },
];
