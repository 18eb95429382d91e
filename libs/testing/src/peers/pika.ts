import { spawnSync } from 'node:child_process';
import { describeWithPeer } from './describe-with-peer.ts';

/** Debian's own, which is the one that sees Debian's packages. */
export const PYTHON = '/usr/bin/python3';

export const describeWithPika = describeWithPeer('pika', () => spawnSync(PYTHON, ['-c', 'import pika']).status === 0);
