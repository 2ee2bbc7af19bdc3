const RESERVED = new Set(
  `arguments await break case catch class const constructor continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let module new null package
  private protected public require return static super switch this throw true try typeof undefined var void while with
  yield`.split(/\s+/),
);

/** A parameter of such a name would make every later use of the global a mistake. */
const FAMILIAR_GLOBALS = new Set(['console', 'process', 'global', 'window', 'document']);

export const wordsOf = (name: string): string[] => name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\d+/gu) ?? [];

export const upperFirst = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** `httpClient` for `HTTPClient`, `_httpClient` and `http-client`. */
export function camelCase(text: string): string {
  const [first = '', ...rest] = wordsOf(text);
  return first.toLowerCase() + rest.map(upperFirst).join('');
}

/** `cache` for `_cache`, `#cache` and `cache_`. */
export const withoutPrivacyMarks = (name: string): string => name.replace(/^[_#]+|_+$/g, '');

/** Hands out names that clash with none that are taken, nor with each other. */
export class Names {
  private readonly taken: Set<string>;

  constructor(
    taken: Iterable<string> = [],
    /** Also taken; not copied, as a file's names serve all of its classes. */
    private readonly outer?: ReadonlySet<string>,
  ) {
    this.taken = new Set(taken);
  }

  isFree(name: string): boolean {
    return (
      /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) &&
      !RESERVED.has(name) &&
      !FAMILIAR_GLOBALS.has(name) &&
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
    let name = [...candidates, stem].find(fits);
    for (let number = 2; name === undefined; number++) name = [`${stem}${number}`].find(fits);
    this.taken.add(name);
    return name;
  }
}
