import type { Feature } from '@warren/runtime';
import { AddonConnections } from './addon-connections.ts';
import { addonStream } from './addon-stream.ts';
import { migration } from './migration.ts';

export const addons: Feature = { providers: [AddonConnections], streams: [addonStream], migrations: [migration] };
