import { append } from '../helpers/collections';

/** The quotes may be escaped, as in a package script: `node -e "require(\"./shop\")"`. */
const LOAD = /\b(?:from|require|import)\s*\(?\s*\\*['"`]([^'"`\\\s]+)\\*['"`]/g;
/** The ends of `import { a, b as c } ` before `from`, and of `const { a, b: c } = ` before `require`. */
const IMPORTED_LIST = /\bimport\s*(?:type\s*)?\{([\w$\s,]*)\}\s*$/;
const REQUIRED_LIST = /\b(?:const|let|var)\s*\{([\w$\s,:]*)\}\s*=\s*$/;
const LONGEST_LIST = 1000;

/** What text in any language seems to import. */
export const specifiersIn = (text: string): string[] => [
  ...new Set(Array.from(text.matchAll(LOAD), ([, specifier = '']) => specifier)),
];

function namesTakenAt(text: string, { 0: load, index }: RegExpExecArray): string[] | undefined {
  const before = text.slice(Math.max(0, index - LONGEST_LIST), index);
  // `const { a } = require('./shop').inner` takes its names from something else.
  const isWhole = load.startsWith('from') || /^\s*\)(?!\s*[.[(?])/.test(text.slice(index + load.length).slice(0, 80));
  const list = isWhole ? (load.startsWith('from') ? IMPORTED_LIST : REQUIRED_LIST).exec(before)?.[1] : undefined;
  return list?.split(',').flatMap((item) => /^\s*(?:type\s+(?!as\b))?([\w$]+)/.exec(item)?.[1] ?? []);
}

/** For each specifier, the exports that the text takes by name; undefined if it may get at any. */
export function importsIn(text: string): Map<string, string[] | undefined> {
  const lists = new Map<string, (string[] | undefined)[]>();
  for (const match of text.matchAll(LOAD)) append(lists, match[1] ?? '', namesTakenAt(text, match));
  return new Map([...lists].map(([specifier, all]) => [specifier, all.every((it) => !!it) ? all.flat() : undefined]));
}
