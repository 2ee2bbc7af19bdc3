import type { Graph } from '../../graph/graph';
import { matchGlobs } from '../../project/globs';
import { AWILIX } from '../../ecosystem/containers/awilix';
import { importsPackage } from '../../graph/modules';

/** The files that awilix's `loadModules` may register, by the end of any glob in a file that calls it. */
export function filesLoadedByAwilix({ modules, project }: Graph): Set<string> {
  const files = [...modules.values()];
  if (!files.some((it) => importsPackage(it, AWILIX.package))) return new Set();
  const globs = files.flatMap(({ path: file }) => {
    const { text } = project.read(file);
    const literals = /\.loadModules\s*\(/.test(text) ? text.matchAll(/['"`]([^'"`\s]*\*[^'"`\s]*)['"`]/g) : [];
    // Its folder depends on `cwd`, and it may name the compiled files.
    return Array.from(literals, ([, glob = '']) =>
      glob.replace(/^(\$\{.*\}|\.*\/|(dist|build|out)\/)+/, '').replace(/\.([cm]?[jt]s|[{@(].*)$/, '.*'),
    );
  });
  const matches = matchGlobs(globs.map((glob) => `**/${glob}`));
  return new Set(files.map((it) => it.path).filter(matches));
}
