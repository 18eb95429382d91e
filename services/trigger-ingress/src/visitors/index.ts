import type { Feature } from '@warren/runtime';
import { chatFeature } from './chat/index.ts';
import { formFeature } from './form/index.ts';
import { multiModalFeature } from './multi-modal/index.ts';

const all = [formFeature, chatFeature, multiModalFeature];

/** The triggers that people use directly. */
export const visitors: Feature = {
  controllers: all.flatMap(({ controllers = [] }) => controllers),
  providers: all.flatMap(({ providers = [] }) => providers),
  streams: all.flatMap(({ streams = [] }) => streams),
  tables: all.flatMap(({ tables = [] }) => tables),
  migrations: all.flatMap(({ migrations = [] }) => migrations),
};
