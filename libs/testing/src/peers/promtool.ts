import { spawnSync } from 'node:child_process';
import { describeWithPeer } from './describe-with-peer.ts';

export const describeWithPromtool = describeWithPeer('promtool', () => !spawnSync('promtool', ['--version']).error);
