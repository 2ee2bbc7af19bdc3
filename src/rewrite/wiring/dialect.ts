/** How generated code is written so that it belongs in the file it goes into. */
export interface Dialect {
  typescript: boolean;
  /** JavaScript that the compiler checks, where parameters need JSDoc types. */
  jsdocTypes: boolean;
  syntax: 'esm' | 'commonjs';
  /** False for TypeScript that is written with `import` and compiled to `require`. */
  loadsAsEsm: boolean;
  es5: boolean;
  /** Files start with `'use strict'`. */
  strictDirective: boolean;
  quote: "'" | '"';
  semicolon: ';' | '';
  indent: string;
  eol: string;
  trailingComma: boolean;
  /** The padding inside the braces of `{ a }`. */
  braceSpace: ' ' | '';
}
