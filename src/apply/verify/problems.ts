import type { ts } from 'ts-morph';

/** A compiler error as plain data, so that it does not keep its program alive. */
export interface Problem {
  file: string;
  line: number;
  /** TypeScript's number for it; 0 for a syntax error in a file that TypeScript does not check. */
  code: number;
  message: string;
  lineText: string;
  /** Names of the classes and functions around it, innermost first. */
  within: string[];
  /** The module it says cannot be found. */
  missingModule: string | undefined;
}

const MODULE_NOT_FOUND = new Set([2307, 2792, 7016]);
/** "Do you need to install type definitions for node?" */
const NODE_TYPES_MISSING = new Set([2580, 2591]);
/** What an untyped import leads to: implicit `any`, type arguments on an untyped call. */
const FOLLOWS_FROM_UNTYPED = new Set([2347, 7006, 7019, 7031]);

export function problemsIn(api: typeof ts, program: ts.Program, source: ts.SourceFile, file: string): Problem[] {
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
    ...(declaration || composite ? program.getDeclarationDiagnostics(source) : []),
  ]
    .filter((diagnostic) => diagnostic.category === api.DiagnosticCategory.Error)
    .map(({ code, messageText, start = 0, length = 0 }) => {
      const { line } = source.getLineAndCharacterOfPosition(start);
      const lineStarts = source.getLineStarts();
      return {
        file,
        line: line + 1,
        code,
        message: typeof messageText === 'string' ? messageText : messageText.messageText,
        lineText: source.text.slice(lineStarts[line], lineStarts[line + 1]).trim(),
        within: namesAround(api, source, start),
        missingModule: MODULE_NOT_FOUND.has(code) ? source.text.slice(start + 1, start + length - 1) : undefined,
      };
    });
}

function namesAround(api: typeof ts, source: ts.SourceFile, offset: number): string[] {
  const names: string[] = [];
  const childAt = (parent: ts.Node): ts.Node | undefined =>
    parent.forEachChild((child) => (child.pos <= offset && offset < child.end ? child : undefined));
  for (let node = childAt(source); node; node = childAt(node)) {
    const declares = api.isClassLike(node) || api.isFunctionDeclaration(node) || api.isVariableDeclaration(node);
    const name = declares ? (node as ts.NamedDeclaration).name : undefined;
    if (name && api.isIdentifier(name)) names.unshift(name.text);
  }
  return names;
}

/** A package that is not installed yet, such as the chosen container library, says nothing about the rewrite. */
export function withoutMissingPackages(problems: Problem[], isPackage: (specifier: string) => boolean): Problem[] {
  const isMissing = ({ code, missingModule }: Problem): boolean =>
    NODE_TYPES_MISSING.has(code) || (missingModule !== undefined && isPackage(missingModule));
  if (!problems.some(isMissing)) return problems;
  return problems.filter((problem) => !isMissing(problem) && !FOLLOWS_FROM_UNTYPED.has(problem.code));
}

/**
 * Pairs each problem with an old one, and returns those left over on both sides. Line numbers play no part. The ways
 * of pairing go from strict to loose, so that of two equal messages the one on a new line is the one left over.
 */
export function unmatched(
  now: Problem[],
  before: Problem[],
  ways: ((problem: Problem) => string)[],
): { added: Problem[]; gone: Problem[] } {
  let added = now;
  let gone = before;
  for (const keyOf of ways) {
    const waiting = new Map<string, Problem[]>();
    for (const problem of gone) {
      const key = keyOf(problem);
      if (!waiting.get(key)?.push(problem)) waiting.set(key, [problem]);
    }
    added = added.filter((problem) => !waiting.get(keyOf(problem))?.pop());
    gone = [...waiting.values()].flat();
  }
  return { added, gone };
}

export const byMessageAndLine = (problem: Problem): string => `${byMessage(problem)} ${problem.lineText}`;
export const byMessage = ({ code, message }: Problem): string => `${code} ${message}`;
/** A message can quote a constructor's signature, which the rewrite changes. */
export const byLine = ({ code, lineText }: Problem): string => `${code} ${lineText}`;
