import { workerData } from 'node:worker_threads';
import { extractOne } from './extract-one';
import type { WorkerData, WorkerResult } from './worker-pool';

const { jobs, claimed, finished, port } = workerData as WorkerData;

for (let index; (index = Atomics.add(claimed, 0, 1)) < jobs.length;) {
  const job = jobs[index];
  if (job) port.postMessage([index, JSON.stringify(extractOne(job))] satisfies WorkerResult);
  Atomics.add(finished, 0, 1);
  Atomics.notify(finished, 0);
}
