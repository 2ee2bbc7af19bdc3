import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { tolerating } from '../write/disk';

export interface CommandResult {
  /** Null if a signal or the time limit ended it. */
  status: number | null;
  /** The end of stdout and stderr together. */
  output: string;
  milliseconds: number;
}

const KEPT_OUTPUT = 16_384;
const SHOWN_LINES = 20;
/** The statuses by which shells say that a program is missing or not executable. */
const NOT_RUNNABLE = new Set<number | null>([126, 127, 9009]);
const LAST_OUTPUT_WAIT = 200;
const IS_WINDOWS = process.platform === 'win32';

/** Runs a shell command. Nothing it started outlives it: a stray server would fail the next run. */
export function runCommand(
  command: string,
  { cwd, signal, timeLimit }: { cwd: string; signal?: AbortSignal; timeLimit?: number },
): Promise<CommandResult> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const start = performance.now();
    const child = spawn(command, { cwd, shell: true, detached: !IS_WINDOWS, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    const collect = (text: string): void => void (output = (output + text).slice(-KEPT_OUTPUT));
    const stop = (): void => killTree(child);
    const giveUp = (): void => {
      collect(`\nStopped after ${Math.round((performance.now() - start) / 1000)} s without finishing.`);
      stop();
    };
    const timer = timeLimit === undefined ? undefined : setTimeout(giveUp, timeLimit);
    const pipes = [child.stdout, child.stderr];
    for (const pipe of pipes) pipe.setEncoding('utf8').on('data', collect);
    signal?.addEventListener('abort', stop);
    child.on('error', reject);
    child.on('exit', () => {
      stop();
      // A daemon that left the process group can hold the pipes open for ever.
      setTimeout(() => pipes.forEach((pipe) => pipe.destroy()), LAST_OUTPUT_WAIT).unref();
    });
    child.on('close', (status) => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
      if (signal?.aborted) reject(signal.reason as Error);
      else resolve({ status, output: stripVTControlCharacters(output), milliseconds: performance.now() - start });
    });
  });
}

export function couldNotStart({ status }: CommandResult): boolean {
  return NOT_RUNNABLE.has(status);
}

export function lastLines({ output, status }: CommandResult, count = SHOWN_LINES): string {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== '');
  const ending = status === null ? 'The command was killed.' : `The command exited with ${status}.`;
  return lines.slice(-count).join('\n') || ending;
}

function killTree({ pid, exitCode }: ChildProcess): void {
  if (pid === undefined) return;
  if (!IS_WINDOWS) tolerating(['ESRCH', 'EPERM'], () => process.kill(-pid, 'SIGKILL'));
  else if (exitCode === null) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
}
