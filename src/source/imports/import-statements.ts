import type { Dialect } from '../dialect';
import { listOnLines, listOnOneLine } from '../lists';
import { lineWidthOf, stringLiteral, widthOf } from '../style';

/** A value or type that generated code takes from another module. */
export interface ImportReference {
  /** As the file that receives the code should write it. */
  specifier: string;
  /** The project file that the specifier leads to, if any. */
  file?: string;
  /** An export's name, `default`, `*` for a namespace, or `=` for all that `require` returns. */
  exported: string;
  /** The name to give it where that name is free. */
  local: string;
  typeOnly?: boolean;
  /** The file does not export this name yet. */
  needsExport?: boolean;
  /** It is JSON that an ES module loads with a `require` made by `createRequire`. */
  needsRequire?: boolean;
}

export const moduleKey = (reference: Pick<ImportReference, 'file' | 'specifier'>): string =>
  reference.file ?? `:${reference.specifier}`;

export const importKey = (reference: Omit<ImportReference, 'local'>): string =>
  `${moduleKey(reference)}#${reference.exported}`;

const isWholeModule = ({ exported }: ImportReference): boolean => exported === '*' || exported === '=';

export const goesInBraces = (reference: ImportReference): boolean =>
  !isWholeModule(reference) && reference.exported !== 'default';

/** `a`, `a as b` or `type a` in an import, and `a: b` in a destructured `require`. */
export function importItem({ exported, local, typeOnly }: ImportReference, esm: boolean, marksTypes: boolean): string {
  if (!esm) return exported === local ? local : `${exported}: ${local}`;
  return (typeOnly && marksTypes ? 'type ' : '') + (exported === local ? local : `${exported} as ${local}`);
}

/** The statements that import these names, which all come from one module. */
export function importStatements(wanted: readonly ImportReference[], dialect: Dialect): string[] {
  const references = dialect.marksTypeImports ? wanted : wanted.map((it) => ({ ...it, typeOnly: false }));
  const [first] = references;
  if (!first) return [];
  const { semicolon, es5, typescript, newline } = dialect;
  const source = stringLiteral(first.specifier, dialect);
  const statement = (head: string, items: string[], tail: string): string => {
    const inline = `${head} ${listOnOneLine('{', items, dialect)} ${tail}`;
    if (items.length === 1 || widthOf(inline + semicolon) <= lineWidthOf(dialect)) return inline;
    return `${head} ${listOnLines('{', items, dialect, { newline })} ${tail}`;
  };
  const esm = dialect.syntax === 'esm';
  const standsAlone = (reference: ImportReference): boolean =>
    isWholeModule(reference) || (esm ? reference.exported === 'default' : es5);
  const single = references.filter(standsAlone).map(({ exported, local, typeOnly }) => {
    const keyword = typeOnly ? 'import type' : 'import';
    if (exported === '=' && typescript) return `${keyword} ${local} = require(${source})`;
    if (esm) return `${keyword} ${exported === '*' ? '* as ' : ''}${local} from ${source}`;
    return `${es5 ? 'var' : 'const'} ${local} = require(${source})${exported === '=' ? '' : `.${exported}`}`;
  });
  const named = references.filter((reference) => !standsAlone(reference));
  named.sort((a, b) => a.exported.localeCompare(b.exported, 'en'));
  const lists = dialect.inlineTypeImports
    ? [named]
    : [named.filter((it) => !it.typeOnly), named.filter((it) => it.typeOnly)];
  const grouped = lists.flatMap((items) => {
    if (items.length === 0) return [];
    const onlyTypes = items.every(({ typeOnly }) => typeOnly);
    const list = items.map((reference) => importItem(reference, esm, !onlyTypes));
    if (!esm) return statement('const', list, `= require(${source})`);
    return statement(onlyTypes ? 'import type' : 'import', list, `from ${source}`);
  });
  return [...single, ...grouped].map((text) => text + semicolon);
}

export function bareImport(specifier: string, via: 'import' | 'require', dialect: Dialect): string {
  const source = stringLiteral(specifier, dialect);
  return (via === 'import' ? `import ${source}` : `require(${source})`) + dialect.semicolon;
}
