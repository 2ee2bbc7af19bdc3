import { extractFacts } from '../facts/extract-facts';
import type { FileFacts, ParseFailure } from '../facts/types';
import { decodeSource } from '../project/encoding';

export type Extraction = FileFacts | ParseFailure;

export interface Job {
  path: string;
  bytes: Uint8Array;
}

/** A fault of ours on one file must not stop the run: a skipped file is reported and treated with caution. */
export function extractOne({ path, bytes }: Job): Extraction {
  try {
    const { text, encoding } = decodeSource(bytes);
    const result = extractFacts(path, text);
    // In Shift-JIS or GBK, half of a character can look like a backslash or a bracket.
    const isSuspect = 'error' in result && encoding === 'latin1';
    return isSuspect ? { ...result, error: `${result.error} (it is not UTF-8, and was read as Latin-1)` } : result;
  } catch (error) {
    return { error: `could not be analysed (internal error: ${(error as Error).message})` };
  }
}
