import path from 'node:path';
import type { ts } from 'ts-morph';
import type { TypeScriptVersion } from '../project/typescript-version';
import type { Compiler } from './compiler';

/** A tsconfig.json as the project's `version` of TypeScript understands it. Undefined if it cannot be read. */
export function readTsconfig(
  { api, isBundled }: Compiler,
  configName: string,
  version: TypeScriptVersion | undefined,
): ts.ParsedCommandLine | undefined {
  const readFile = (name: string): string | undefined => {
    const text = api.sys.readFile(name);
    return isBundled && text !== undefined ? withKnownEditions(api, text) : text;
  };
  const host = { ...api.sys, readFile, onUnRecoverableConfigFileDiagnostic: () => undefined };
  const config = api.getParsedCommandLineOfConfigFile(configName, {}, host);
  if (config && isBundled && (version?.[0] ?? 0) < 6) keepOlderDefaults(api, config.options, path.dirname(configName));
  return config;
}

/** The compiler drops a `lib`, `target` or `module` that is newer than itself. Its latest is the closest it has. */
function withKnownEditions(api: typeof ts, text: string): string {
  return text
    .replace(/"es(20\d\d)(?:\.[\w.]+)?"/gi, (edition, year) => (`ES${year}` in api.ScriptTarget ? edition : '"esnext"'))
    .replace(/"node([2-9]\d)"/gi, (edition, major) => (`Node${major}` in api.ModuleKind ? edition : '"nodenext"'));
}

/** TypeScript 6 became strict by default and stopped loading every `@types` package. */
function keepOlderDefaults(api: typeof ts, options: ts.CompilerOptions, directory: string): void {
  options.strict ??= false;
  options.types ??= ['*'];
  options.noUncheckedSideEffectImports ??= false;
  options.rootDir ??= options.composite ? undefined : path.parse(directory).root;
  if (options.module === api.ModuleKind.CommonJS) options.moduleResolution ??= api.ModuleResolutionKind.Node10;
  // Without this the default target of 6 would turn on standard class fields.
  if (options.target === undefined) options.useDefineForClassFields ??= false;
}
