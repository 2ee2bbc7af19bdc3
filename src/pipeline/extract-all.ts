import { availableParallelism } from 'node:os';
import type { Project } from '../project/types';
import type { Extraction, Job } from './extract-one';
import { FactCache } from './fact-cache';
import { WorkerPool } from './worker-pool';

export interface ExtractionOptions {
  /** Whether to keep facts between runs. On unless false. */
  cache?: boolean;
  /** Threads besides the main one. By default, as many as the size of the project and the cores justify. */
  workers?: number;
  onProgress?: (done: number, total: number) => void;
}

/** Below this, parsing is quicker than checking a cache. */
const CACHED_FROM_BYTES = 128 * 1024;
/** A worker has to load and warm up a parser of its own, which this much source repays. */
const BYTES_PER_WORKER = 2 * 1024 * 1024;
const MAX_WORKERS = 7;
const DEEP_FILE_PATIENCE_MILLISECONDS = 60_000;

/** The facts of the given files, in that order, from the cache or freshly parsed. */
export function extractAll(
  project: Project,
  paths: readonly string[],
  options: ExtractionOptions,
): Map<string, Extraction> {
  const jobs = paths.map((path) => ({ path, bytes: project.bytesOf(path) }));
  const cache = options.cache !== false && sizeOf(jobs) >= CACHED_FROM_BYTES ? new FactCache(project.root) : undefined;
  const found = new Map<string, Extraction>();
  const missing: Job[] = [];
  for (const job of jobs) {
    const json = cache?.get(job);
    if (json === undefined) missing.push(job);
    else found.set(job.path, JSON.parse(json) as Extraction);
  }
  if (missing.length === 0) options.onProgress?.(jobs.length, jobs.length);
  // The largest go first, so that no thread is left with a long file at the end.
  missing.sort((a, b) => b.bytes.length - a.bytes.length);
  extractInParallel(missing, options.workers ?? usefulWorkers(missing), (job, result) => {
    const extraction = typeof result === 'string' ? (JSON.parse(result) as Extraction) : result;
    found.set(job.path, extraction);
    if (!isTooDeep(extraction)) cache?.set(job, typeof result === 'string' ? result : JSON.stringify(result));
    options.onProgress?.(found.size, jobs.length);
  });
  const deep = missing.filter((job) => isTooDeep(found.get(job.path)));
  retryOnLargerStack(deep, (job, json) => found.set(job.path, JSON.parse(json) as Extraction));
  cache?.save();
  return new Map(paths.map((path) => [path, found.get(path) as Extraction]));
}

/** Not for a small project, which is quick anyway, nor if a file was skipped as too deep, since the next run may read it. */
export function isWorthStoring(project: Project, facts: ReadonlyMap<string, Extraction>): boolean {
  const jobs = project.files.map(({ path }) => ({ path, bytes: project.bytesOf(path) }));
  return sizeOf(jobs) >= CACHED_FROM_BYTES && ![...facts.values()].some(isTooDeep);
}

function extractInParallel(
  jobs: Job[],
  workers: number,
  accept: (job: Job, result: Extraction | string) => void,
): void {
  if (jobs.length === 0) return;
  const pool = new WorkerPool(jobs, Math.min(workers, jobs.length));
  // Required after the workers have started, so that all threads load the parser at once.
  const { extractOne } = require('./extract-one') as typeof import('./extract-one');
  const open = new Map(jobs.entries());
  const settle = (index: number, json?: string): void => {
    const job = open.get(index);
    if (job) accept(job, json ?? extractOne(job));
    open.delete(index);
  };
  const collect = (): void => {
    for (const [index, json] of pool.results()) settle(index, json);
  };
  try {
    for (let index; (index = pool.claim()) !== undefined; collect()) settle(index);
    // Repeating a worker's last job costs no more than waiting for it, and cannot hang.
    for (const index of open.keys()) settle(index);
  } finally {
    pool.close();
  }
}

/** Gives the same answer for a deep file whichever thread met it first. */
function retryOnLargerStack(jobs: Job[], accept: (job: Job, json: string) => void): void {
  if (jobs.length === 0) return;
  const pool = new WorkerPool(jobs, 1);
  pool.waitForAll(DEEP_FILE_PATIENCE_MILLISECONDS);
  for (const [index, json] of pool.results()) accept(jobs[index] as Job, json);
  pool.close();
}

function isTooDeep(extraction: Extraction | undefined): boolean {
  return extraction !== undefined && 'error' in extraction && extraction.error.includes('nested too deeply');
}

function usefulWorkers(jobs: readonly Job[]): number {
  return Math.min(availableParallelism() - 1, MAX_WORKERS, Math.floor(sizeOf(jobs) / BYTES_PER_WORKER));
}

function sizeOf(jobs: readonly Job[]): number {
  return jobs.reduce((total, job) => total + job.bytes.length, 0);
}
