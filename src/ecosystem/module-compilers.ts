/** Packages that run a file written with `import` as CommonJS, unless package.json says `"type": "module"`. */
export const COMPILES_TO_REQUIRE: readonly string[] = [
  '@babel/core',
  'babel-core',
  '@babel/cli',
  '@babel/node',
  '@babel/register',
  'babel-cli',
  'babel-register',
  '@swc/cli',
  '@swc/register',
  '@swc-node/register',
  'esbuild-register',
  'esm',
  'sucrase',
  'ts-node',
  'ts-node-dev',
  'tsx',
  // These bundle, and take `require` beside `import`.
  'webpack',
  'react-scripts',
  'react-native',
  'next',
  'esbuild',
  'parcel',
];

/** Packages that compile all of TypeScript, where Node by itself only strips the types. */
export const COMPILES_TYPESCRIPT: readonly string[] = [
  ...COMPILES_TO_REQUIRE,
  'vite',
  'rollup',
  'tsup',
  '@types/bun',
  'bun-types',
];

/** Flags with which `node` does more to TypeScript than strip it. */
export const NODE_TRANSFORM_FLAGS: readonly string[] = [
  '--experimental-transform-types',
  '--loader',
  '--experimental-loader',
];

/** Packages with which a file that Node starts compiles the files that it loads. */
export const REQUIRE_HOOKS: readonly string[] = ['@babel/register', 'babel-register', '@swc/register', 'esm'];
