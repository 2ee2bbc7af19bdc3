import type { PackageKnowledge } from '../package-knowledge';

/** Checking a value may throw, and runs the project's own refinements. */
export const schemas: PackageKnowledge[] = [
  {
    names: /^(zod|joi|@hapi\/joi|yup)$/,
    describes:
      /^(?!.*\b((safeP|p)arse\w*|validate\w*|attempt|assert|cast|isValid\w*|config|setErrorMap|setLocale|addMethod)\b)/,
  },
];
