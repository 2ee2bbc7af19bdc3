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
    return extractFacts(path, decodeSource(bytes).text);
  } catch (error) {
    return { error: `could not be analysed (internal error: ${(error as Error).message})` };
  }
}
