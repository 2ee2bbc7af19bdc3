import { isJsonObject } from '../json-file';
import type { Package } from '../resolution/packages';
import { below, baseName } from '../paths';
import { launchedBy, type LaunchContext } from './launch-commands';

const word = (alternatives: string): RegExp => new RegExp(`(^|[:_.-])(pre|post)?(${alternatives})($|[:_.-])`);

const STARTS = /^(start|serve|dev)\b/;
const TESTS = word('tests?|spec|e2e|cover(age)?|bench(mark)?');
const BUILDS = word(
  'lint|build|compile|bundle|format|fmt|prettier|clean|docs?|type-?check|types|release|publish(Only)?|prepare|pack|version|install|deploy|codegen|storybook',
);
/** A program may be named like this too, as in `sync-orders`, so these count only outside the sources. */
const CHORES = word(
  'check|verify|validate|audit|make|gen(erate)?|copy|assets|extract|update|bump|changelog|licen[sc]es?|package|dist|patch|sign|notarize|i18n|setup|analy[sz]e|size|ci',
);
const TOOLING_FOLDER = /^(scripts?|tasks|build|ci|config|\.[^/]+)\/|(^|\/)(tools|tooling)\//;
const SOURCE_FOLDER = /^(src|source|lib|app|server)\//;

/** The programs that a package's scripts start. What builds, checks or releases the package is not one of them. */
export function startedByScripts(context: LaunchContext, { directory, manifest }: Package): string[] {
  // The first is what npm runs when there is no start script.
  const scripts = Object.entries({ start: 'node server.js', ...(isJsonObject(manifest.scripts) && manifest.scripts) });
  const runs = scripts.map(([name, command]) => ({ name, files: launchedBy(context, String(command), directory) }));
  const builders = new Set(runs.flatMap(({ name, files }) => (BUILDS.test(name) && !STARTS.test(name) ? files : [])));
  const isTool = (file: string, script: string): boolean => {
    const inPackage = below(directory, file);
    if (TOOLING_FOLDER.test(inPackage)) return true;
    if (SOURCE_FOLDER.test(inPackage)) return false;
    const name = baseName(file);
    return builders.has(file) || BUILDS.test(name) || CHORES.test(name) || CHORES.test(script);
  };
  return runs.flatMap(({ name, files }) => {
    const programs = files.filter((file) => !isTool(file, name));
    // `node scripts/build.js && node server.js` starts one program, and so does `node scripts/serve.js`.
    if (/^start\b/.test(name)) return programs.length > 0 ? programs : files.filter((file) => !builders.has(file));
    return TESTS.test(name) || BUILDS.test(name) ? [] : programs;
  });
}
