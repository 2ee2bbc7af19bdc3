/** The quotes may be escaped, as in a package script: `node -e "require(\"./shop\")"`. */
const LOAD = /\b(?:from|require|import)\s*\(?\s*\\*['"`]([^'"`\\\s]+)\\*['"`]/g;

/** What text in any language seems to import. */
export const specifiersIn = (text: string): string[] => [
  ...new Set(Array.from(text.matchAll(LOAD), ([, specifier = '']) => specifier)),
];
