import { unescape } from 'node:querystring';
import { defineNode } from '../../node-type.ts';
import { serverFaults, urlOf } from '../addon.ts';
import { CONNECTION_BOUNDS, connectionKey } from '../network.ts';
import { Pool } from '../pool.ts';
import { invalidSetting, otherUrlNames, urlSettings, withOtherNames } from '../settings.ts';
import type { Client } from './client.ts';
import { faultsIn, settingsSchema } from './settings.ts';

const clients = new Pool<Client>(CONNECTION_BOUNDS);

export const mongodbNode = defineNode({
  type: 'mongodb',
  summary: 'Reads or changes documents in a MongoDB collection.',
  output: 'It depends on `operation`.',
  config: withOtherNames(otherUrlNames, settingsSchema),
  urls: urlSettings,
  literals: ['addon'],
  takesAddon: true,
  check: (written) => [...serverFaults(written), ...faultsIn(written)],
  close: () => clients.close(),
  async perform(settings, context) {
    const [fault] = faultsIn(settings);
    if (fault) throw invalidSetting(fault.path, `${fault.message} ${fault.fix ?? ''}`);
    const { Client } = await import('./client.ts');
    const { readConnectionUrl } = await import('./connection-url.ts');
    const { prepareOperation } = await import('./operations.ts');

    const { egress, signal } = context;
    const url = readConnectionUrl(urlOf(settings, 'mongodb', context));
    const { ca, collection, database = unescape(url.pathname.slice(1)) } = settings;
    if (!database) throw invalidSetting(['database'], 'Is required, since the URL names none.');
    const operation = prepareOperation(settings, context);
    const order = {
      key: connectionKey(context, url.href, ca),
      signal,
      open: () => Client.open(egress, url, ca, signal),
    };
    return { output: await clients.use(order, (client) => client.run(database, collection, operation)) };
  },
});
