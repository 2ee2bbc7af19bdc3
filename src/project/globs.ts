import { posix } from 'node:path';
import { isWithin } from './paths';

type Matcher = (path: string) => boolean;

/** `!(a|b)` is a glob of its own, not the opposite of `(a|b)`. */
const isNegated = (pattern: string): boolean => /^!(?!\()/.test(pattern);

/**
 * Matches project paths. A pattern that names a folder matches everything in it. `!pattern` makes an exception to the
 * patterns before it, or to all the others if it comes first.
 */
export function matchGlobs(patterns: readonly string[]): Matcher {
  if (patterns.length === 0) return () => false;
  const firstPlain = patterns.findIndex((pattern) => !isNegated(pattern));
  const ordered =
    firstPlain < 0 ? ['.', ...patterns] : [...patterns.slice(firstPlain), ...patterns.slice(0, firstPlain)];
  const rules = ordered.map((pattern) => ({ matches: matchGlob(pattern), verdict: !isNegated(pattern) }));
  return (path) => rules.findLast(({ matches }) => matches(path))?.verdict ?? false;
}

/** The paths that one pattern is about, with or without a `!`. Where it can be read in several ways, all count. */
export function matchGlob(pattern: string): Matcher {
  const written = isNegated(pattern) ? pattern.slice(1) : pattern;
  // A backslash escapes a character, or else separates folders as on Windows.
  const spellings = [...new Set([written, written.replaceAll('\\', '/')].map(tidied))];
  if (spellings.includes('')) return () => true;
  const matchesLiterally: Matcher = (path) => spellings.some((spelling) => isWithin(spelling, path.normalize()));
  if (!/[*?[{(|\\]/.test(written)) return matchesLiterally;
  const picomatch = require('picomatch') as typeof import('picomatch');
  const globs = spellings.flatMap((spelling) => [spelling, withLiteralBrackets(spelling)]);
  const matches = picomatch([...new Set(globs.flatMap((glob) => [glob, `${glob}/**`]))], { dot: true });
  return (path) => matchesLiterally(path) || matches(path.normalize());
}

/** The part of a pattern before its first wildcard, in whole folders. */
export function fixedPartOf(pattern: string): string {
  return tidied(pattern.replace(/^!/, '').replaceAll('\\', '/')).replace(/\/?[^/]*[*?{].*$/, '');
}

/** macOS stores `é` as two characters, and editors write it as one. */
function tidied(pattern: string): string {
  return posix.normalize(`./${pattern.normalize()}`).replace(/^\.\/?$|\/$/, '');
}

/** Routers name folders `(shop)` and `[id]`. After `@`, `+` and the like, a parenthesis is glob syntax. */
function withLiteralBrackets(glob: string): string {
  return glob.replace(/(?<![@!+*?\\])\([^()|]*\)|(?<!\\)\[+[^[\]]*\]+/g, (group) => group.replace(/[()[\]]/g, '\\$&'));
}
