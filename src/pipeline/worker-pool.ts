import path from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Job } from './extract-one';

export interface WorkerData {
  jobs: Job[];
  /** Shared counters: how many jobs have been taken, by any thread, and how many the workers have finished. */
  claimed: Int32Array;
  finished: Int32Array;
  port: MessagePort;
}

/** The job's index and its facts as JSON. */
export type WorkerResult = [number, string];

const RESOURCE_LIMITS = {
  // Eight times the main thread's, for deeply nested code.
  stackSizeMb: 8,
  // A syntax tree that dies young is never copied by the collector.
  maxYoungGenerationSizeMb: 96,
};

/**
 * Threads that take jobs from one shared queue, which the caller may take from too. Results are polled rather than
 * awaited, so analysis stays synchronous. A worker that dies only leaves its job unanswered.
 */
export class WorkerPool {
  private readonly claimed = new Int32Array(new SharedArrayBuffer(4));
  private readonly finished = new Int32Array(new SharedArrayBuffer(4));
  private readonly threads: { worker: Worker; port: MessagePort }[] = [];

  constructor(
    private readonly jobs: readonly Job[],
    size: number,
  ) {
    const shared = size > 0 ? inSharedMemory(jobs) : [];
    for (let count = 0; count < size; count++) {
      const { port1, port2 } = new MessageChannel();
      const workerData: WorkerData = { jobs: shared, claimed: this.claimed, finished: this.finished, port: port2 };
      const options = { workerData, transferList: [port2], resourceLimits: RESOURCE_LIMITS, execArgv: [] };
      const worker = new Worker(path.join(__dirname, 'fact-worker.js'), options);
      worker.on('error', () => undefined).unref();
      this.threads.push({ worker, port: port1 });
    }
  }

  /** The index of a job that no thread has taken yet. */
  claim(): number | undefined {
    const index = Atomics.add(this.claimed, 0, 1);
    return index < this.jobs.length ? index : undefined;
  }

  *results(): Generator<WorkerResult> {
    for (const { port } of this.threads) {
      for (let received; (received = receiveMessageOnPort(port));) yield received.message as WorkerResult;
    }
  }

  /** Blocks until the workers have done every job, or none has finished one for `patience` milliseconds. */
  waitForAll(patience: number): void {
    for (let count; (count = Atomics.load(this.finished, 0)) < this.jobs.length;) {
      if (Atomics.wait(this.finished, 0, count, patience) === 'timed-out') return;
    }
  }

  close(): void {
    for (const { worker, port } of this.threads) {
      port.close();
      void worker.terminate();
    }
  }
}

/** One copy for all the workers, in place of one each. */
function inSharedMemory(jobs: readonly Job[]): Job[] {
  const memory = new Uint8Array(new SharedArrayBuffer(jobs.reduce((total, job) => total + job.bytes.length, 0)));
  let end = 0;
  return jobs.map((job) => {
    memory.set(job.bytes, end);
    return { path: job.path, bytes: memory.subarray(end, (end += job.bytes.length)) };
  });
}
