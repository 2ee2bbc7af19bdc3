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

/** Each job has one mechanism. These keep a second one from growing beside it. */
const ONE_PARSER = { group: ['@babel/parser', 'acorn', 'espree', 'esprima'], message: 'Use parseSource.' };
const ONE_EDITOR = {
  group: ['magic-string', 'recast', '@babel/generator', '@babel/traverse'],
  message: 'Edit text with the EditBuffer of src/source.',
};
const ONE_COMPILER = { group: ['typescript', 'ts-morph'], allowTypeImports: true, message: 'Ask src/types.' };
const ONE_CACHE = {
  regex: '/project/parse$',
  importNames: ['parseSource'],
  message: 'Use parsedFile, or readModule for text that is not on disk.',
};
const NO_IO = {
  regex:
    '^(node:)?(fs|child_process|net|https?|os|worker_threads)(/|$)|/project/(disk|json-file|resolution/installed-package)$',
  allowTypeImports: true,
  message: 'Planners do no I/O; ask the Project.',
};
const ONLY_PROBES = {
  regex: '^(node:)?fs(/|$)',
  allowTypeImports: true,
  message: 'Read through project/probes, or a cached report will miss the change.',
};
const NO_SPLICE = {
  selector: 'BinaryExpression[operator="+"] > CallExpression.left[callee.property.name="slice"][arguments.0.value=0]',
  message: ONE_EDITOR.message,
};

const PLANNERS = ['source', 'lift', 'wire', 'containers'];
const ANALYSES = ['project', 'facts', 'graph', 'rules'];
const EDITORS = ['lift', 'wire', 'containers', 'testing', 'transform'];
const PARSES = ['project', 'facts', 'graph', 'source', 'apply', 'transform'];
const ASKS_TYPES = ['types', 'testing'];

function restrictedImports(layer) {
  const patterns = [
    ONE_PARSER,
    ONE_EDITOR,
    !ASKS_TYPES.includes(layer) && ONE_COMPILER,
    !PARSES.includes(layer) && ONE_CACHE,
    PLANNERS.includes(layer) && NO_IO,
    ANALYSES.includes(layer) && ONLY_PROBES,
  ];
  return ['error', { patterns: patterns.filter(Boolean) }];
}

function layering(layer, position) {
  const later = LAYERS.slice(position + 1).map((name) => (name === 'index' ? 'index$' : `${name}\\u002F`));
  const specifier = `/^(\\.\\.?\\u002F)+(${later.join('|')})/`;
  // A selector on the literal covers imports, re-exports, import types and on-demand `require` alike.
  const loaders =
    'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType, CallExpression[callee.name="require"]';
  return {
    files: layer === 'index' ? ['src/index.ts'] : [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(${loaders}) > Literal[value=${specifier}]`,
          message: `src/${layer} may import only from the layers before it.`,
        },
        ...(EDITORS.includes(layer) ? [NO_SPLICE] : []),
      ],
      '@typescript-eslint/no-restricted-imports': restrictedImports(layer),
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
  {
    files: ['src/project/parse.ts', 'src/project/probes.ts', 'src/project/config/starter-config.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': 'off' },
  },
  { files: ['src/**/*.ts'], rules: { '@typescript-eslint/no-non-null-assertion': 'error' } },
];
