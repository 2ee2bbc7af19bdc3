/** Style guides whose `new-cap` rule rejects `new this.noteModel()`. */
export const PRESETS_WITH_NEW_CAP: readonly string[] = [
  'eslint-config-airbnb',
  'eslint-config-airbnb-base',
  'eslint-config-airbnb-extended',
  'eslint-config-google',
  'eslint-config-love',
  'eslint-config-semistandard',
  'eslint-config-standard',
  'eslint-config-standard-with-typescript',
  'eslint-config-xo',
  'neostandard',
  'semistandard',
  'standard',
  'ts-standard',
  'xo',
];

/** Style guides whose `no-shadow` rule rejects a factory's parameter that has the name of something around it. */
export const PRESETS_WITH_NO_SHADOW: readonly string[] = [
  'eslint-config-airbnb',
  'eslint-config-airbnb-base',
  'eslint-config-airbnb-extended',
  'eslint-config-airbnb-typescript',
];
