// What happens to a path or glob that names source files. Any package that is not listed here may load them.

/** Packages that load every module of a folder, by default the caller's own. */
export const FOLDER_LOADERS =
  /^(require-(dir|directory|all|dir-all|glob|tree)|requireindex|requiredir|include-all|auto-load|import-(all|dir|modules)|consign|express-load|bulk-require|directory-import|(@fastify\/|fastify-)autoload)$/;

/** Methods that load what a glob matches: awilix's, and Vite's on `import.meta`. */
export const LOADING_METHODS = /^(loadModules|glob|globEager)$/;

/** What Node and webpack offer besides a plain `require`, by dotted name. */
export const OTHER_REQUIRES =
  /^(require(\.context|\.main\.require)?|module\.(parent\.)?require|module\.createRequire\.\(\)|eval\.\(\)|__non_webpack_require__)$/;

/** Packages that list, read, copy, watch, serve or run files, and never load one into the program. */
export const ONLY_HANDLE_FILES =
  /^(glob|fast-glob|globby|tinyglobby|minimatch|micromatch|picomatch|readdirp|klaw|chokidar|nodemon|fs-extra|graceful-fs|mkdirp|rimraf|del|shelljs|execa|cross-spawn|archiver|upath|pathe|express|serve-static|koa-static|@fastify\/static|@nestjs\/serve-static|multer|dotenv.*|swagger-.+|express-jsdoc-swagger|apidoc|winston.*|pino|log4js|debug|i18n.*|gulp(-.+)?|grunt|esbuild|ts-morph|typescript|eslint|@eslint\/.+|typescript-eslint|module-alias|app-module-path|tsconfig-paths|(copy|html)-webpack-plugin)$/;

/** Keys under which a config selects files, or says where things are, without having them loaded. */
export const SELECTING_KEYS =
  /^(files|(in|ex)cludes?|ignores?|\w*Ignore\w*|ignore[A-Z]\w*|watch\w*|\w*[cC]overage\w*|mutate|test(Match|Regex|Dir)|spec|roots|rootDirs?|sourceRoot|srcDir|root|cwd|context|base(Url|Dir)|out(put|Dir|File|Path)?|dest|content|purge|apis|views|assets|paths|alias(es)?|_moduleAliases|_moduleDirectories|moduleNameMapper|module(Paths|Directories)|modules|imports|exports|main|module|browser|types|typings|bin|directories|workspaces|sideEffects|lint-staged|nyc|c8|eslintConfig|volumes|(dev|peer|optional)?[dD]ependencies)$/;

/** Keys whose value is a folder even if it is a bare word, as in `{ dir: 'jobs' }`. */
export const FOLDER_KEYS = /^(\w*([dD]ir(name|ectory)?|[fF]older)s?)$/;

/** Commands that are given source files and do not run them. */
export const READING_COMMANDS =
  /^(eslint|prettier|standard|xo|biome|oxlint|tslint|jshint|stylelint|tsc|babel|swc|esbuild|jsdoc|typedoc|apidoc|madge|depcruise|rimraf|rm|cp|mv|mkdir|cd|ls|cat|echo|git|copyfiles|cpx|cpy|ncp|shx|chmod|COPY|ADD|WORKDIR|VOLUME)$/;

/** Files that configure a tool. What they name is for that tool, whichever function of it they call. */
export const TOOL_CONFIG =
  /(^|\/)([^/]*\.conf(ig)?(\.\w+)?|\.\w+rc|gulpfile[^/]*|Gruntfile|webpack\.[^/]+)\.[cm]?[jt]s$/;
