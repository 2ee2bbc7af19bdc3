/** Files that never load JavaScript, nor tell a tool to: prose, media, data and other languages. Any other may. */
export const INERT_EXTENSIONS: ReadonlySet<string> = new Set(
  `md mdc prompt markdown txt rst adoc log csv tsv sql prisma graphql gql proto po pot xlf ftl lock map snap patch diff pem crt key
   css scss sass less styl png jpg jpeg gif webp avif svg ico icns bmp psd pdf mp3 mp4 wav ogg flac webm mov woff woff2
   ttf otf eot zip gz tgz tar jar wasm node exe dll so db sqlite glb gltf obj bin har tsbuildinfo
   java kt swift m h c cc cpp cs go rs dart`.split(/\s+/),
);

/** Files of tools that list source without loading it. */
export const INERT_FILE_NAMES =
  /^([tj]sconfig.*\.json|.*-lock\.(json|yaml)|npm-shrinkwrap\.json|unnew\..*|\..*(ignore|rules)|\.git.*|\.editorconfig|\.DS_Store|\.eslintcache|eslint-suppressions\.json|\.?(prettier|nyc|c8|codecov|codeclimate|sonar|cspell|biome|knip|typedoc|jsdoc|labeler|dependabot|renovate)\b.*|\.(prettier|nyc|c8)rc.*|CODEOWNERS|LICEN[CS]E.*|CHANGELOG|AUTHORS)$/;

/** Hidden folders of editors, assistants and release tools, which talk about the source and do not load it. */
export const INERT_FOLDERS =
  /(^|\/)\.(vscode|idea|devcontainer|cursor|windsurf|claude|kiro|clinerules|roo|continue|gemini|junie|trae|codex|amazonq|changeset)\//;

/** Files that mark the top of a repository with several packages, where git may not. */
export const REPOSITORY_MARKERS = ['.git', '.hg', 'nx.json', 'turbo.json', 'rush.json', 'lerna.json', 'angular.json'];

/** Bundlers for phones and browsers pick `button.ios.js` or `button.web.js` for `./button`. */
export const PLATFORM_SUFFIXES = ['.native', '.ios', '.android', '.web'];

/** What bundlers write near the start of their output. `^` is the start of any line. */
export const BUNDLER_PRELUDES: readonly RegExp[] = [
  /^\/\*{6}\/\s.*(webpackBootstrap|__webpack_)/, // webpack
  /^\(function webpackUniversalModuleDefinition/, // webpack
  /typeof require ?&& ?require[;,]|typeof require ?== ?"function" ?&& ?require[;,]/, // Browserify
  /^\s*var __(commonJS|toCommonJS|toESM|copyProps|export) = \(/, // esbuild
  /^parcelRequire ?=/, // Parcel
];

/** Where package managers put what they install. */
export const INSTALLED_FOLDERS = new Set([
  'node_modules',
  'bower_components',
  'jspm_packages',
  'web_modules',
  'flow-typed',
]);

/** One of these shows that a folder named `coverage` holds a report. */
export const COVERAGE_FILES = ['lcov.info', 'lcov-report', 'coverage-final.json', 'clover.xml', 'prettify.js'];
