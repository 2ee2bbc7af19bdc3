/**
 * The kinds of dependency that users ask for, by the name of their option and flag. Each file exports its
 * `DependencyKind` under the file's name in camel case. They are not imported here, so that `--help` loads none.
 */
export const OPTIONAL_KINDS = {
  locators: { file: 'locator-lookup', help: 'also lift service-locator look-ups and getInstance() calls' },
  env: { file: 'environment-read', help: 'also lift reads of process.env, and list their names in .env.example' },
  imports: {
    file: 'shared-object',
    help: 'also lift shared instances, ORM models and static services that classes import',
  },
} as const;

export type KindOption = keyof typeof OPTIONAL_KINDS;
export type KindOptions = Partial<Record<KindOption, boolean>>;

export const KIND_OPTIONS = Object.keys(OPTIONAL_KINDS) as KindOption[];

/** The options that are given, and `otherwise` for the rest. */
export const kindOptionsOf = (given: KindOptions, otherwise: boolean | undefined): KindOptions =>
  Object.fromEntries(KIND_OPTIONS.map((option) => [option, given[option] ?? otherwise]));
