import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { eventually } from '../eventually.ts';
import { freePort } from '../ports.ts';
import { describeWithPeer } from './describe-with-peer.ts';

const COMMAND = 'gofakes3';
const BUCKET = 'warren';

export interface TestS3Server {
  /** The settings that make Warren use it. */
  env: Record<string, string>;
  keys(): Promise<string[]>;
  /** The keys of multipart uploads that were neither completed nor aborted. */
  unfinished(): Promise<string[]>;
  stop(): Promise<void>;
}

export const describeWithS3 = describeWithPeer(COMMAND, () => !spawnSync(COMMAND, ['-h']).error);

/** An S3-compatible server with one empty bucket, in memory. */
export async function startS3Server(): Promise<TestS3Server> {
  const host = `127.0.0.1:${await freePort()}`;
  const child = spawn(COMMAND, ['-backend', 'memory', '-initialbucket', BUCKET, '-host', host], { stdio: 'ignore' });
  await once(child, 'spawn');
  const exited = once(child, 'exit');

  async function list(query = ''): Promise<string[]> {
    const listing = await (await fetch(`http://${host}/${BUCKET}${query}`)).text();
    return Array.from(listing.matchAll(/(?<=<Key>).*?(?=<\/Key>)/g), ([key]) => key);
  }

  await eventually(list);
  return {
    env: {
      WARREN_S3_BUCKET: BUCKET,
      WARREN_S3_ENDPOINT: `http://${host}`,
      WARREN_S3_ACCESS_KEY_ID: 'test',
      WARREN_S3_SECRET_ACCESS_KEY: 'test-s3-secret',
    },
    keys: () => list(),
    unfinished: () => list('?uploads'),
    async stop() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
