import type { ParseError } from 'jsonc-parser';
import { errorCauseOf } from './disk';
import { decodeSource } from './encoding';
import { unlessThrown } from './helpers/unless-thrown';
import { probe } from './probes';
import { UserError } from './user-error';

export type JsonObject = Record<string, unknown>;

/** Far beyond any real file, and well within what the code that walks a value has stack for. */
const DEEPEST = 200;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Reads JSON in any encoding, with comments and trailing commas. Undefined if there is no such file; one that is there
 * and cannot be read is an error. `name` is the file as errors call it.
 */
export function readJsonObject(absolute: string, name: string): JsonObject | undefined {
  const text = textIfPresent(absolute, name);
  if (text === undefined) return undefined;
  const value = parseJson(text, name) ?? {};
  if (!isJsonObject(value)) throw new UserError(`${name}: expected a JSON object`);
  if (isTooDeep(value)) throw tooDeep(name);
  return value;
}

/** For files that only add hints, where a damaged one is no reason to stop. */
export function readJsonObjectIfValid(absolute: string): JsonObject | undefined {
  return unlessThrown(() => readJsonObject(absolute, absolute));
}

/** Every string in a JSON value, at any depth. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

function textIfPresent(absolute: string, name: string): string | undefined {
  try {
    const found = probe.lstat(absolute) && probe.stat(probe.realPath(absolute));
    // Reading a pipe or a device could wait for ever.
    return found?.isFile() || found?.isDirectory() ? decodeSource(probe.bytes(absolute)).text : undefined;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (code === 'ENOTDIR') return undefined;
    const cause = { ENOENT: 'it is a broken link', EISDIR: 'it is a folder' }[code] ?? errorCauseOf(error);
    throw new UserError(`${name}: cannot be read: ${cause}`);
  }
}

function isTooDeep(value: unknown): boolean {
  let level = [value];
  for (let depth = 0; depth <= DEEPEST && level.length > 0; depth++) {
    level = level.flatMap((item) => (typeof item === 'object' && item !== null ? Object.values(item) : []));
  }
  return level.length > 0;
}

function tooDeep(name: string): UserError {
  return new UserError(`${name}: nested more than ${DEEPEST} levels deep`);
}

/** Throws an error that names the file and the line. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { parse, printParseErrorCode } = require('jsonc-parser') as typeof import('jsonc-parser');
    const errors: ParseError[] = [];
    let value: unknown;
    try {
      value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      throw error instanceof RangeError ? tooDeep(name) : error;
    }
    if (!errors[0]) return value;
    const line = text.slice(0, errors[0].offset).split('\n').length;
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw new UserError(`${name}:${line}: not valid JSON (${cause.toLowerCase()})`);
  }
}
