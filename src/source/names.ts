import { SCRIPT_EXTENSION } from '../project/discovery/file-kinds';

const RESERVED = new Set(
  `arguments await break case catch class const constructor continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let new null package
  private protected public require return static super switch this throw true try typeof undefined var void while with
  yield`.split(/\s+/),
);

/** A parameter of such a name would make every later use of the global a mistake. */
const FAMILIAR_GLOBALS = new Set(['console', 'process', 'global', 'window', 'document', 'module']);

export const wordsOf = (name: string): string[] => name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\d+/gu) ?? [];

export const upperFirst = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** `UPnP` is one word, though its capitals would split it in three. */
const withPlainAcronym = (name: string): string =>
  name.replace(/^[A-Z]{2}[a-z][A-Z](?=[A-Z][a-z]|$)/, (acronym) => acronym.toLowerCase());

/** `httpClient` for `HTTPClient`, `_httpClient` and `http-client`. */
export function camelCase(text: string): string {
  const [first = '', ...rest] = wordsOf(withPlainAcronym(text));
  return first.toLowerCase() + rest.map(upperFirst).join('');
}

/** `cache` for `_cache`, `#cache` and `cache_`. */
export const withoutPrivacyMarks = (name: string): string => name.replace(/^[_#]+|_+$/g, '');

/** Hands out names that clash with none that are taken, nor with each other. */
export class Names {
  private readonly taken: Set<string>;
  private mayHideGlobals = false;

  constructor(
    taken: Iterable<string> = [],
    /** Also taken; not copied, as a file's names serve all of its classes. */
    private readonly outer?: ReadonlySet<string>,
  ) {
    this.taken = new Set(taken);
  }

  /** For a function that only passes its parameters on, and so may well call one `document` or `module`. */
  static forFactory(taken: Iterable<string>): Names {
    const names = new Names(taken);
    names.mayHideGlobals = true;
    return names;
  }

  isFree(name: string): boolean {
    return (
      /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) &&
      !RESERVED.has(name) &&
      (this.mayHideGlobals || !FAMILIAR_GLOBALS.has(name)) &&
      !this.taken.has(name) &&
      !this.outer?.has(name)
    );
  }

  /** The first free candidate, else `fallback` with a number. */
  claim(
    candidates: readonly (string | undefined)[],
    fallback: string,
    isUsable = (_name: string): boolean => true,
  ): string {
    const fits = (it: string | undefined): it is string => it !== undefined && this.isFree(it) && isUsable(it);
    const stem = new Names().isFree(`${fallback}2`) ? fallback : 'dependency';
    const name = candidates.find(fits) ?? freeName(stem, (it) => !fits(it));
    this.taken.add(name);
    return name;
  }
}

/** `wanted`, or else `wanted2`, `wanted3` and so on. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 2; isTaken(name); count += 1) name = `${wanted}${count}`;
  return name;
}

/** `adminsMailer` for a Mailer that is kept as `admins`, and `auditLog` for a Log that is kept as `auditLog`. */
export function qualified(base: string, hint: string | undefined): string | undefined {
  const word = lowerFirst(hint ?? '').replace(/\d+$/, '');
  if (word === '' || base.toLowerCase().includes(word.toLowerCase())) return undefined;
  const [last = base] = /[A-Z][^A-Z]*$/.exec(base) ?? [];
  if (word.endsWith(last)) return word;
  // `authGoogle` and `GoogleProvider` make `authGoogleProvider`.
  const said = new Set(wordsOf(base).map((it) => it.toLowerCase()));
  const unsaid = wordsOf(word).filter((it) => !said.has(it.toLowerCase()));
  if (unsaid.length === 0) return undefined;
  return (unsaid.length < wordsOf(word).length ? camelCase(unsaid.join(' ')) : word) + upperFirst(base);
}

/** Tells a class from its namesakes by where it lives: `cssParser` for `css/parser.js`, `wsServer` for one from `ws`. */
export function placedName(name: string, fileOrPackage: string): string | undefined {
  const places = fileOrPackage
    .replace(SCRIPT_EXTENSION, '')
    .split(/[/:]/)
    .filter((it) => /^@?[A-Za-z]/.test(it) && !/^(index|src|lib|node)$/.test(it));
  return places.map((place) => qualified(name, place.replace(/^@/, ''))).findLast(Boolean);
}

/** `httpClient` for `HTTPClient`. Unlike `camelCase`, it keeps the underscores and digits inside a name. */
export function lowerFirst(name: string): string {
  const word = name.replace(/^[_$#]+/, '').replace(/[^\w$\P{ASCII}]+(.?)/gu, (_, next: string) => next.toUpperCase());
  return withPlainAcronym(word).replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (capitals) => capitals.toLowerCase());
}
