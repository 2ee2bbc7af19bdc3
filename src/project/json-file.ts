import type { ParseError } from 'jsonc-parser';
import { textOf } from './disk';
import { UserError } from './user-error';

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads JSON in any encoding, with comments and trailing commas. `name` is the file as errors call it. */
export function readJsonObject(absolute: string, name: string): JsonObject | undefined {
  const text = textOf(absolute);
  if (text === undefined) return undefined;
  const value = parseJson(text, name) ?? {};
  if (!isJsonObject(value)) throw new UserError(`${name}: expected a JSON object`);
  return value;
}

/** For files that only add hints, where a damaged one is no reason to stop. */
export function readJsonObjectIfValid(absolute: string): JsonObject | undefined {
  try {
    return readJsonObject(absolute, absolute);
  } catch {
    return undefined;
  }
}

/** Every string in a JSON value, at any depth. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { parse, printParseErrorCode } = require('jsonc-parser') as typeof import('jsonc-parser');
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (!errors[0]) return value;
    const line = text.slice(0, errors[0].offset).split('\n').length;
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw new UserError(`${name}:${line}: not valid JSON (${cause.toLowerCase()})`);
  }
}
