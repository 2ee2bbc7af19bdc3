/** A command that starts a source file. */
export interface Runner {
  name: RegExp;
  /** Its own flags that are followed by a value, besides Node's. */
  valueFlags?: string[];
  /** An argument may be a file that lists several programs, each under `key`. */
  processFile?: { name: RegExp; key: string };
  /** With no file named, it runs the command under `key` in this config, or else the package's `main`. */
  commandIn?: { config: string; key: string };
  /** It takes no file, but only with `subcommand` starts the path that these settings spell, given with their defaults. */
  pathIn?: { subcommand: string; config: string; segments: Record<string, string> };
}

export const RUNNERS: readonly Runner[] = [
  { name: /^(node(js|-dev)?|bun|deno|electron|forever|supervisor)$/ },
  { name: /^(ts-node(-esm|-dev|-script)?|tsnd|tsx|babel-node|swc-node|vite-node|esno|esr|jiti)$/ },
  { name: /^nodemon$/, valueFlags: ['--watch'], commandIn: { config: 'nodemon.json', key: 'exec' } },
  { name: /^pm2(-runtime|-dev)?$/, processFile: { name: /(config\.c?js|\.json|\.ya?ml)$/, key: 'script' } },
  {
    name: /^nest$/,
    pathIn: { subcommand: 'start', config: 'nest-cli.json', segments: { sourceRoot: 'src', entryFile: 'main' } },
  },
];
