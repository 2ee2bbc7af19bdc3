import { EXIT } from './exit-codes';

/** The result of a command: a diff, a report. Written as given. */
export function print(result: string | Uint8Array): void {
  if (result.length > 0) process.stdout.write(result);
}

/** One line about the run, kept off stdout so that the result can be piped. */
export function say(line: string): void {
  const write = (): unknown => process.stderr.write(`${line}\n`);
  // With `2>&1 | less`, the line would land inside a result that the pipe has not yet taken.
  if (process.stdout.writableLength > 0) process.stdout.write('', write);
  else write();
}

/** File names and source text can hold terminal escapes and line breaks. */
export function asOneLine(text: string): string {
  return text
    .trim()
    .replace(/\s*\n\s*/g, ' ')
    .replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function usesColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb';
}

let hasSaved = false;

/** From here on the run must not end with a status which says that nothing was written. */
export function markSaved(): void {
  hasSaved = true;
}

/** Says why the run could not be finished. */
export function sayFailure(line: string): void {
  say(`unnew: ${hasSaved ? 'the change is saved, but then: ' : ''}${line}`);
  if (!hasSaved) process.exitCode = EXIT.couldNotRun;
}

/** A reader that has seen enough, such as `head`, is no failure; a full disk is. */
export function handleOutputErrors(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    sayFailure(`cannot write the output: ${asOneLine(error.message)}`);
  });
}
