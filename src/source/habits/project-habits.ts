import { firstIndexWhere, obtain } from '../../project/helpers/collections';
import { isTypeScript, SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import { memoiseWeakly } from '../../project/helpers/memoise';
import type { Project } from '../../project/types';
import { count, layoutShownBy, type WrappingHabits } from '../style';

/** What the files of a package show, for a file that is too short to show it itself. */
export interface Habits extends WrappingHabits {
  /** They import each other as `./mailer`, and never as `./mailer.js`. */
  omitsExtensions: boolean;
  /** They have many imports, and never mark one with `type`. */
  leavesTypesUnmarked: boolean;
  /** They mark types that are imported among values: `import { type A, b }`. */
  marksTypes: boolean;
  /** The texts that show them. */
  sample: readonly string[];
}

const SAMPLE_FILES = 24;
const SAMPLE_CHARACTERS = 20_000;

/** Among fewer imports, there may be none of a type. */
const FEWEST_IMPORTS = 30;
/** Fewer may have a body by chance. */
const FEWEST_ARROWS = 4;

export const MARKED_TYPE = /\bimport type\b|\bimport [^;'"]*[{,]\s*type \w/;

const habitsByPackage = memoiseWeakly((_project: Project) => new Map<string, Habits>());

function sampleFor(project: Project, path: string): string[] {
  const { files } = project;
  const { packageDirectory, tsconfig } = project.settingsOf(path);
  // Sorted by path, a folder's files lie between `folder/` and `folder0`.
  const from = (bound: string): number => firstIndexWhere(files, (it) => it.path >= bound);
  const inPackage = packageDirectory ? files.slice(from(`${packageDirectory}/`), from(`${packageDirectory}0`)) : files;
  const alike = inPackage.filter(
    (it) => it.role === 'source' && !it.setAside && isTypeScript(it.path) === isTypeScript(path),
  );
  const stride = Math.ceil(alike.length / SAMPLE_FILES);
  return alike
    .filter((it, index) => index % stride === 0 && project.settingsOf(it.path).tsconfig === tsconfig)
    .map((it) => project.read(it.path).text.slice(0, SAMPLE_CHARACTERS));
}

export function habitsAround(project: Project, path: string): Habits {
  const { packageDirectory, tsconfig } = project.settingsOf(path);
  return obtain(habitsByPackage(project), `${packageDirectory} ${tsconfig} ${isTypeScript(path)}`, () => {
    const texts = sampleFor(project, path);
    const text = texts.join('\n');
    const layout = layoutShownBy(text);
    // The median is not swayed by a few files that nobody formats.
    const widths = texts.flatMap((it) => layoutShownBy(it).width ?? []).sort((a, b) => a - b);
    const specifiers = text.match(/(?<=\bfrom ['"])\.\.?\/[^'"\n]*/g) ?? [];
    const omitsExtensions =
      specifiers.some((it) => /\/[\w-]+$/.test(it)) && !specifiers.some((it) => SCRIPT_EXTENSION.test(it));
    const leavesTypesUnmarked = count(text, /^import /gm) >= FEWEST_IMPORTS && !MARKED_TYPE.test(text);
    return {
      ...layout,
      width: widths[widths.length >> 1] ?? layout.width,
      omitsExtensions,
      leavesTypesUnmarked,
      marksTypes: /\bimport [^;'"]*[{,]\s*type \w/.test(text),
      arrowsHaveBodies: count(text, /=> \{\s*return\b/g) >= FEWEST_ARROWS && !/=>\s*[^\s{]/.test(text),
      sample: texts,
    };
  });
}
