import { parse, type ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import { isTypeScript } from './discovery/file-kinds';

/** Complaints about code that compilers and bundlers accept. */
const TOLERATED = new Set([
  'UnsupportedParameterDecorator',
  'DecoratorExportClass',
  'ModuleExportUndefined',
  'VarRedeclaration',
  'DuplicateExport',
  'ImportAttributesUseAssert',
  'DeclarationMissingInitializer',
]);
const COMMON: ParserPlugin[] = ['decorators', 'decoratorAutoAccessors', 'deferredImportEvaluation'];
const RARE: ParserPlugin[] = ['exportDefaultFrom', 'deprecatedImportAssert', 'functionBind'];

/** The likeliest dialect comes first, as each plugin slows the parser down. */
function dialectsOf(path: string, text: string): ParserPlugin[][] {
  if (isTypeScript(path)) {
    const base: ParserPlugin[] = path.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'];
    return [
      [...base, ...COMMON],
      [...base, 'decorators-legacy', ...RARE],
    ];
  }
  const flow: ParserPlugin[][] = [
    ['jsx', 'flow', ...COMMON, ...RARE],
    ['jsx', 'flow', 'decorators-legacy', ...RARE],
  ];
  return text.slice(0, 2000).includes('@flow') ? flow : [COMMON, ['jsx', ...COMMON], ...flow];
}

function parseAs(text: string, sourceType: 'module' | 'script', plugins: ParserPlugin[]): File {
  const file = parse(text, {
    sourceType,
    plugins,
    errorRecovery: true,
    attachComment: false,
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
  });
  const error = file.errors?.find((found) => !TOLERATED.has(found.reasonCode));
  if (error) throw error;
  return file;
}

const positionOf = (error: unknown): number => (error as { pos?: number }).pos ?? 0;

/** Parses any dialect. Throws the error of the attempt that got furthest. */
export function parseSource(path: string, text: string): File {
  const isModule = isTypeScript(path) || /^(import|export)\b/m.test(text);
  let furthest: unknown;
  for (const sourceType of isModule ? (['module', 'script'] as const) : (['script', 'module'] as const)) {
    for (const plugins of dialectsOf(path, text)) {
      try {
        return parseAs(text, sourceType, plugins);
      } catch (error) {
        if (error instanceof RangeError) throw error;
        if (furthest === undefined || positionOf(error) > positionOf(furthest)) furthest = error;
      }
    }
  }
  throw furthest;
}
