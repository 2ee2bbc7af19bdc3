import path from 'node:path';
import type { ts } from 'ts-morph';
import { groupBy } from '../../project/helpers/collections';

/** A compiler error as plain data, so that it does not keep its program alive. */
export interface Problem {
  file: string;
  line: number;
  /** TypeScript's number for it; 0 for a syntax error in a file that TypeScript does not check. */
  code: number;
  message: string;
  lineText: string;
  /** The first word of the code that the compiler points at. */
  faultyText: string;
  /** Names of the classes and functions around it, innermost first. */
  within: string[];
  /** The module it says cannot be found. */
  missingModule?: string;
  /** The name, export or module that it says cannot be found, spelt alike in every file. */
  missingName?: string;
  /** The class of the innermost `new` around it. */
  building?: string;
}

const MODULE_NOT_FOUND = new Set([2307, 2792, 7016]);
/** "Cannot find name" and "has no exported member", with each of their hints. */
const NAME_NOT_FOUND = new Set([2304, 2305, 2503, 2552, 2583, 2584, 2592, 2593, 2614, 2694, 2724, 2833, 2867, 2868]);
/** "Do you need to install type definitions for node?" */
const NODE_TYPES_MISSING = new Set([2580, 2591]);
/** What an untyped import leads to: implicit `any`, type arguments on an untyped call. */
const FOLLOWS_FROM_UNTYPED = new Set([2347, 7006, 7019, 7031]);

export function problemsIn(api: typeof ts, program: ts.Program, source: ts.SourceFile, file: string): Problem[] {
  const { declaration, composite } = program.getCompilerOptions();
  const diagnostics = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
    ...(declaration || composite ? program.getDeclarationDiagnostics(source) : []),
  ];
  // "Cannot find global type" has no file. It comes with whichever is the first to need that type.
  const errors = diagnostics.filter((it) => it.category === api.DiagnosticCategory.Error && it.file !== undefined);
  return errors.map(({ code, messageText, start = 0, length = 0 }) => {
    const { line } = source.getLineAndCharacterOfPosition(start);
    const lineStarts = source.getLineStarts();
    const text = source.text.slice(start, start + length);
    const around = nodesAround(source, start);
    const missingModule = MODULE_NOT_FOUND.has(code) ? text.slice(1, -1) : undefined;
    return {
      file,
      line: line + 1,
      code,
      message: typeof messageText === 'string' ? messageText : messageText.messageText,
      lineText: source.text.slice(lineStarts[line], lineStarts[line + 1]).trim(),
      faultyText: /[\p{ID_Continue}$]+/u.exec(text)?.[0] ?? '',
      within: around.flatMap((node) => declaredName(api, node) ?? []),
      missingModule,
      missingName: NAME_NOT_FOUND.has(code) ? text : missingModule && fromRoot(file, missingModule),
      building: around.find(api.isNewExpression)?.expression.getText(source),
    };
  });
}

/** Innermost first. */
function nodesAround(source: ts.SourceFile, offset: number): ts.Node[] {
  const nodes: ts.Node[] = [];
  const childAt = (parent: ts.Node): ts.Node | undefined =>
    parent.forEachChild((child) => (child.pos <= offset && offset < child.end ? child : undefined));
  for (let node = childAt(source); node; node = childAt(node)) nodes.push(node);
  return nodes.reverse();
}

function declaredName(api: typeof ts, node: ts.Node): string | undefined {
  const declares = api.isClassLike(node) || api.isFunctionDeclaration(node) || api.isVariableDeclaration(node);
  return declares && node.name && api.isIdentifier(node.name) ? node.name.text : undefined;
}

function fromRoot(importer: string, specifier: string): string {
  return specifier.startsWith('.') ? path.posix.join(path.posix.dirname(importer), specifier) : specifier;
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
    const waiting: Map<string, Problem[]> = groupBy(gone, keyOf);
    added = added.filter((problem) => !waiting.get(keyOf(problem))?.pop());
    gone = [...waiting.values()].flat();
  }
  return { added, gone };
}

export const byMessageAndLine = (problem: Problem): string => `${byMessage(problem)} ${problem.lineText}`;
export const byMessage = ({ code, message }: Problem): string => `${code} ${message}`;
/** A message can quote a constructor's signature, which the rewrite changes. */
export const byLine = ({ code, lineText }: Problem): string => `${code} ${lineText}`;
