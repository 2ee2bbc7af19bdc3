import type { Destination } from '../code/destination';
import { textOf, type SourceModule } from '../../source/source-module';
import type { Project } from '../../project/types';
import { count, styleOf } from '../../source/style';

/** How generated code is written so that it belongs in the file it goes into. */
export interface Dialect {
  typescript: boolean;
  /** JavaScript that the compiler checks, where parameters need JSDoc types. */
  jsdocTypes: boolean;
  /** Every export needs its type written out. */
  typesExports?: boolean;
  syntax: 'esm' | 'commonjs';
  /** False for TypeScript that is written with `import` and compiled to `require`. */
  loadsAsEsm: boolean;
  es5: boolean;
  /** Files start with `'use strict'`. */
  strictDirective: boolean;
  quote: string;
  semicolon: ';' | '';
  indent: string;
  eol: string;
  trailingComma: boolean;
  /** The padding inside the braces of `{ a }`. */
  braceSpace: ' ' | '';
  /** Between a function's name and its parameters. */
  afterName?: ' ' | '';
  width: number;
}

function usesSemicolons(models: readonly SourceModule[]): boolean {
  const ends = models.flatMap((model) =>
    model.program.body
      .filter(({ type }) => /^(VariableDeclaration|ImportDeclaration|ExpressionStatement)$/.test(type))
      .map((statement) => /\S;$/.test(textOf(model, statement))),
  );
  if (ends.length === 0) return styleOf(models.map(({ text }) => text).join('')).semicolon === ';';
  return ends.filter(Boolean).length * 2 >= ends.length;
}

/** A short file shows little of a project's style, so a new one can take after several `models`. */
export function dialectOf(project: Project, destination: Destination, models: readonly SourceModule[]): Dialect {
  const { path, typescript, typed, syntax, es5 } = destination;
  const text = models.map((model) => model.text).join('');
  const { quote, indent, newline, commaInObjects, width, afterName } = styleOf(text);
  const semicolon = usesSemicolons(models) ? ';' : '';
  const isTight = count(text, /(?:import|const|=|\() ?\{\w/g) > count(text, /(?:import|const|=|\() ?\{ \w/g);
  const showsNoComma = /[\w'")\]]\r?\n\s*(\]|\}[,;)])/.test(text) || semicolon === '';
  return {
    typescript,
    jsdocTypes: typed && !typescript,
    typesExports: typescript && project.settingsOf(path).isolatedDeclarations,
    syntax,
    loadsAsEsm: syntax === 'esm' && project.settingsOf(path).moduleFormat === 'esm',
    es5,
    strictDirective: models.some(({ program }) => program.directives.some(({ value }) => value.value === 'use strict')),
    quote,
    semicolon,
    indent,
    eol: newline,
    trailingComma: commaInObjects !== '' || !(es5 || showsNoComma),
    braceSpace: isTight ? '' : ' ',
    afterName,
    width,
  };
}
