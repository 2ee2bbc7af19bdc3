/** Matches project paths. A pattern that names a folder matches everything in it. */
export function matchGlobs(patterns: readonly string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const picomatch = require('picomatch') as typeof import('picomatch');
  const tidied = patterns.map((pattern) => pattern.replace(/^\.?\//, '').replace(/\/$/, ''));
  const globs = tidied.flatMap((pattern) => (pattern === '' || pattern === '.' ? ['**'] : [pattern, `${pattern}/**`]));
  const matches = picomatch(globs, { dot: true });
  return (path) => matches(path);
}
