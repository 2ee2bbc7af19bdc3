import { posix } from 'node:path';
import { DECLARES_TESTS, NOT_UNIT_TEST } from '../../ecosystem/testing';
import type { TestRunner } from '../../ecosystem/testing/types';
import { nameOf } from '../../facts/values';
import { configsOf } from '../../graph/doubles/runner-config';
import { textsOfSetting } from '../../graph/doubles/runner-settings';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { memoise } from '../../project/helpers/memoise';
import { below, isWithin, joinPath, parentOf } from '../../project/paths';

const stemOf = (path: string): string => posix.parse(path).name;
const foldersOf = (path: string): string[] => parentOf(path).split('/').filter(Boolean);

/** How many leading items the two have in common. */
function sharedStart(a: readonly string[], b: readonly string[]): number {
  const differs = a.findIndex((it, index) => it !== b[index]);
  return differs < 0 ? a.length : differs;
}

/** The source file that a test is named after and imports. */
function subjectOf({ modules }: Graph, test: Module): string | undefined {
  const files = test.resolutions.flatMap((it) =>
    it.kind === 'file' && modules.get(it.path)?.file.role === 'source' ? it.path : [],
  );
  const isNamesake = (file: string): boolean =>
    stemOf(test.path).startsWith(stemOf(file)) &&
    /^([._-][a-z]*(test|spec)s?)?$/i.test(stemOf(test.path).slice(stemOf(file).length));
  return files.find(isNamesake);
}

/** The unit tests of the file's package: first those whose subjects are nearest to it. */
export function testsNear(graph: Graph, home: Module): Module[] {
  const declaresTests = ({ facts }: Module): boolean => facts.values.some((it) => DECLARES_TESTS.has(nameOf(it) ?? ''));
  const tests = [...graph.modules.values()].filter(
    (it) =>
      it.file.role === 'test' &&
      it.settings.packageDirectory === home.settings.packageDirectory &&
      !NOT_UNIT_TEST.test(below(it.settings.packageDirectory, it.path)) &&
      declaresTests(it),
  );
  const nearness = memoise((test: Module): number => {
    const subject = subjectOf(graph, test);
    return subject === undefined
      ? -1
      : sharedStart(foldersOf(subject), foldersOf(home.path)) + Number(parentOf(subject) === parentOf(home.path));
  });
  return tests.sort((a, b) => nearness(b) - nearness(a));
}

/** The folder that is to `source` what the test's folder is to its subject. */
function folderLike(test: string, subject: string, source: string): string {
  const [testFolders, subjectFolders, own] = [foldersOf(test), foldersOf(subject), foldersOf(source)];
  // Beside the source, or in a `__tests__` beside it.
  if (isWithin(parentOf(subject), test) && subjectFolders.length > 0)
    return joinPath(...own, ...testFolders.slice(subjectFolders.length));
  const mirrored = sharedStart(subjectFolders.toReversed(), testFolders.toReversed());
  const testRoot = testFolders.slice(0, testFolders.length - mirrored);
  const sourceRoot = subjectFolders.slice(0, subjectFolders.length - mirrored);
  return joinPath(...testRoot, ...(mirrored > 0 ? own.slice(sharedStart(sourceRoot, own)) : []));
}

/** Without any test to go by: what the runner's config matches, or else where the runner looks by itself. */
function placeForFirstTest({ project }: Graph, home: Module, runner: TestRunner): { folder: string; suffix: string } {
  const { packageDirectory } = home.settings;
  const configs = configsOf(project, packageDirectory).filter((it) => it.runner === runner.config);
  const patterns = configs.flatMap((it) => it.runner.testPatterns.flatMap((name) => textsOfSetting(it.settings, name)));
  const [pattern = ''] = patterns.filter((it) => /test|spec/.test(it) && !NOT_UNIT_TEST.test(it));
  const suffix = /spec/.test(posix.basename(pattern)) && !/test/.test(posix.basename(pattern)) ? '.spec' : '.test';
  const [, fixed] = /^(?:<rootDir>\/|\.\/)?((?:[\w-]+\/)+)/.exec(pattern) ?? [];
  const top = fixed === undefined ? runner.writing.folder : joinPath(fixed);
  const folder = top === undefined ? undefined : joinPath(packageDirectory, top);
  if (folder !== undefined && !isWithin(folder, home.path)) return { folder, suffix };
  return { folder: joinPath(parentOf(home.path), pattern.includes('__tests__') ? '__tests__' : ''), suffix };
}

/** Where the project would keep the test of this file. `mark` goes before the suffix, as in `shop.scaffold.test.ts`. */
export function testPathFor(
  graph: Graph,
  home: Module,
  tests: readonly Module[],
  runner: TestRunner,
  mark = '',
): string {
  const [nearest] = tests;
  const subject = nearest && subjectOf(graph, nearest);
  const stem = stemOf(home.path) === 'index' ? (foldersOf(home.path).at(-1) ?? 'index') : stemOf(home.path);
  let place = placeForFirstTest(graph, home, runner);
  if (nearest && subject !== undefined) {
    const suffix = stemOf(nearest.path).slice(stemOf(subject).length);
    place = { folder: folderLike(nearest.path, subject, home.path), suffix };
  } else if (nearest) {
    const shallowest = tests.reduce((best, it) =>
      foldersOf(it.path).length < foldersOf(best.path).length ? it : best,
    );
    place = { folder: parentOf(shallowest.path), suffix: /[._-](test|spec)$/.exec(stemOf(shallowest.path))?.[0] ?? '' };
  }
  // A class with JSX may have a test without; a script without an extension is JavaScript.
  const extension = posix.extname(home.path).replace(/x$/, '') || '.js';
  return joinPath(place.folder, stem + mark + place.suffix + extension);
}
