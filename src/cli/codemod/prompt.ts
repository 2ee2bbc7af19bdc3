import { createInterface } from 'node:readline';
import type { Answer, Reviewer, ReviewStep } from '../../apply/review';
import { asOneLine, say, usesColour } from '../output';
import { terminalDiff } from './terminal-diff';

const WORDS: Record<Answer, string[]> = {
  accept: ['a', 'accept', 'y', 'yes'],
  skip: ['s', 'skip', 'n', 'no'],
  'accept-rest': ['r', 'rest', 'all'],
  quit: ['q', 'quit'],
};

/** Asks on stderr and reads a line of stdin for each answer, so that answers can be piped and the diff redirected. */
export async function withPrompt<T>(signal: AbortSignal, work: (ask: Reviewer) => Promise<T>): Promise<T> {
  const input = createInterface({ input: process.stdin, terminal: false, signal });
  const lines = input[Symbol.asyncIterator]();
  const ask: Reviewer = async (step) => {
    say(`\n${heading(step)}`);
    process.stderr.write(terminalDiff(step.files, usesColour(process.stderr)));
    for (;;) {
      process.stderr.write('(a)ccept, (s)kip, accept the (r)est, (q)uit and keep what is accepted? ');
      const line = await lines.next();
      const word = line.done ? 'quit' : line.value.trim().toLowerCase();
      if (!process.stdin.isTTY || line.done) say(signal.aborted ? '' : asOneLine(word));
      signal.throwIfAborted();
      const answer = (Object.keys(WORDS) as Answer[]).find((key) => WORDS[key].includes(word));
      if (answer) return answer;
    }
  };
  try {
    return await work(ask);
  } finally {
    input.close();
  }
}

function heading({ classes, position, total }: ReviewStep): string {
  const names = classes.map(({ name, file }) => `${name} (${file})`).join(', ');
  return asOneLine(`[${position}/${total}] ${names || 'The container'}`);
}
