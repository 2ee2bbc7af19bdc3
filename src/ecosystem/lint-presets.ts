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
