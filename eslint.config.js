'use strict';

const js = require('@eslint/js');
const globals = require('globals');
const tseslint = require('typescript-eslint');

/** Data flows from left to right: a layer imports only from those before it. */
const LAYERS = [
  'ecosystem',
  'project',
  'facts',
  'graph',
  'source',
  'types',
  'lift',
  'wire',
  'containers',
  'testing',
  'rules',
  'report',
  'apply',
  'pipeline',
  'index',
  'transform',
  'cli',
];

const ONLY_CLI = 'Only src/cli prints or exits; return a value or throw a UserError.';

function layering(layer, position) {
  const later = LAYERS.slice(position + 1).map((name) => (name === 'index' ? 'index$' : `${name}\\u002F`));
  const specifier = `/^(\\.\\.?\\u002F)+(${later.join('|')})/`;
  // A selector on the literal covers imports, re-exports, import types and on-demand `require` alike.
  const loaders =
    'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType, CallExpression[callee.name="require"]';
  return {
    files: layer === 'index' ? ['src/index.ts'] : [`src/${layer}/**`],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(${loaders}) > Literal[value=${specifier}]`,
          message: `src/${layer} may import only from the layers before it.`,
        },
      ],
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['exit', 'exitCode', 'stdout', 'stderr'].map((property) => ({
          object: 'process',
          property,
          message: ONLY_CLI,
        })),
      ],
    },
  };
}

module.exports = [
  { ignores: ['dist', 'coverage', 'examples', '__testfixtures__'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  // Browser tests hand functions to the page.
  { files: ['test/**'], languageOptions: { globals: { ...globals.jest, document: 'readonly', window: 'readonly' } } },
  ...tseslint.configs.recommended.map((config) => ({ ...config, files: ['**/*.ts'] })),
  {
    files: ['**/*.ts'],
    rules: {
      // Heavy modules are required where they are needed, to keep start-up short.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  { rules: { eqeqeq: ['error', 'smart'], 'prefer-const': 'error' } },
  ...LAYERS.slice(0, -1).map(layering),
];
