import type { File } from '@babel/types';
import { Comments } from './walk/comments';
import { extractMoves } from './moves/statements';
import { packMoves } from './moves/types';
import { parseSource } from '../project/parse';
import { isTypeScript } from '../project/discovery/file-kinds';
import { hoistVariables } from './walk/scope';
import { walkStatements } from './walk/statements';
import type { FileFacts, ParseFailure } from './types';
import { Walk } from './walk/walk';
import { distinctCalls, mayBeTestCode } from './modules/test-calls';

export function walkFile(path: string, file: File, walk: Walk): Walk['facts'] {
  const { facts, text } = walk;
  if (isTypeScript(path)) facts.types = 'typescript';
  else if (text.slice(0, 2000).includes('@flow')) facts.types = 'flow';
  if (mayBeTestCode(path, text)) facts.testCalls = [];
  walk.path.push(file.program);
  hoistVariables(walk.scope, file.program);
  walkStatements(walk, file.program.body);
  for (const finish of walk.atEnd) finish();

  if (facts.types === 'typescript') facts.syntax = 'class-fields';
  else if (facts.format === 'esm') walk.sawModernSyntax();
  facts.topLevelNames = [...walk.scope.bindings.values()].map((binding) => [binding.name, walk.valueOf(binding)]);
  facts.testCalls &&= distinctCalls(facts.testCalls);
  facts.escapes = [...walk.escapes];
  facts.taken = [...walk.taken];
  for (const owner of facts.classes) if (owner.form === 'plain-function') [owner.sites, owner.lookups] = [[], []];
  return facts;
}

/** One file in, plain JSON out. Never throws on bad source. */
export function extractFacts(path: string, text: string): FileFacts | ParseFailure {
  try {
    const file = parseSource(path, text);
    const facts = walkFile(path, file, new Walk(text, new Comments(file.comments ?? [], text)));
    return { ...facts, moves: packMoves(extractMoves(file.program, facts.format)) };
  } catch (error) {
    if (error instanceof RangeError) return { error: 'is nested too deeply to analyse' };
    if (!(error instanceof SyntaxError)) throw error;
    const { loc } = error as { loc?: { line: number } };
    return { error: `does not parse: ${error.message.replace(/\.? \(\d+:\d+\)$/, '')}`, line: loc?.line };
  }
}

export const isParseFailure = (result: FileFacts | ParseFailure): result is ParseFailure => 'error' in result;
