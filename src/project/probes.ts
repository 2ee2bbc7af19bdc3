import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { SAMPLE_BYTES } from './discovery/generated-code';

/**
 * Every question that an analysis asks of the disk goes through `probe`, so that a stored result can be checked by
 * asking them all again. A file that was looked for and not found is an answer too.
 */

interface Question<Answer> {
  ask(absolute: string): Answer;
  /** All of the answer that a caller may depend on. Times are no part of it: an edit can keep them. */
  gist(answer: Answer): string | Uint8Array;
}

/** What was asked, about which path, and a digest of the answer. */
export type ProbeRecord = readonly [question: string, absolute: string, digest: string];

function kindOf(entry: fs.Stats | fs.Dirent): string {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}

const statsGist = (stats: fs.Stats | undefined): string =>
  stats ? `${kindOf(stats)} ${stats.isFile() ? stats.size : ''}` : 'absent';

function readHead(absolute: string): Buffer {
  const head = Buffer.allocUnsafe(SAMPLE_BYTES);
  const descriptor = fs.openSync(absolute, 'r');
  try {
    return head.subarray(0, fs.readSync(descriptor, head));
  } finally {
    fs.closeSync(descriptor);
  }
}

const questions = new Map<string, Question<unknown>>();
let observed: Map<string, ProbeRecord> | undefined;

const digestOf = (gist: string | Uint8Array): string => createHash('sha1').update(gist).digest('base64');
const failureOf = (error: unknown): string => `failed ${(error as NodeJS.ErrnoException).code ?? ''}`;

function note(...observation: ProbeRecord): void {
  // A file that changes during the run leaves two answers, and no later run can match both.
  observed?.set(observation.join('\0'), observation);
}

function recorded<Answer>(name: string, question: Question<Answer>): (absolute: string) => Answer {
  questions.set(name, question);
  return (absolute) => {
    if (!observed) return question.ask(absolute);
    try {
      const answer = question.ask(absolute);
      note(name, absolute, digestOf(question.gist(answer)));
      return answer;
    } catch (error) {
      note(name, absolute, failureOf(error));
      throw error;
    }
  };
}

/** Each throws as `fs` does, except that `stat` and `lstat` give undefined for a path that does not exist. */
export const probe = {
  stat: recorded('stat', { ask: (file) => fs.statSync(file, { throwIfNoEntry: false }), gist: statsGist }),
  lstat: recorded('lstat', { ask: (file) => fs.lstatSync(file, { throwIfNoEntry: false }), gist: statsGist }),
  realPath: recorded<string>('realPath', { ask: (file) => fs.realpathSync.native(file), gist: (real) => real }),
  bytes: recorded<Buffer>('bytes', { ask: (file) => fs.readFileSync(file), gist: (bytes) => bytes }),
  /** As much of its start as it takes to tell a bundle. */
  head: recorded('head', { ask: readHead, gist: (bytes) => bytes }),
  entries: recorded<fs.Dirent[]>('entries', {
    ask: (folder) => fs.readdirSync(folder, { withFileTypes: true }),
    gist: (entries) => entries.map((entry) => `${kindOf(entry)} ${entry.name}`).join('\0'),
  }),
  /** With its bases, which get-tsconfig finds and reads itself. */
  tsconfig: recorded<TsConfigJsonResolved>('tsconfig', {
    ask: (file) => (require('get-tsconfig') as typeof import('get-tsconfig')).parseTsconfig(file),
    gist: (config) => JSON.stringify(config),
  }),
};

/** The result of `work`, and all that it learned from the disk. */
export function observing<Result>(work: () => Result): [Result, ProbeRecord[]] {
  const own = (observed = new Map<string, ProbeRecord>());
  try {
    return [work(), [...own.values()]];
  } finally {
    observed = undefined;
  }
}

/**
 * Whether the disk still gives every answer. They are asked in their first order, so a file that has become a pipe
 * fails the question about its kind before it is read.
 */
export function stillHold(observations: readonly ProbeRecord[]): boolean {
  return observations.every(([name, absolute, digest]) => {
    const question = questions.get(name);
    try {
      return question !== undefined && digestOf(question.gist(question.ask(absolute))) === digest;
    } catch (error) {
      return failureOf(error) === digest;
    }
  });
}
