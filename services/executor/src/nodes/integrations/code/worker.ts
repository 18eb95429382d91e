import { parentPort } from 'node:worker_threads';
import type { Job } from './job.ts';
import { runJob } from './sandbox.ts';

parentPort?.on('message', (job: Job) => void runJob(job).then((report) => parentPort?.postMessage(report)));
parentPort?.postMessage('ready');
