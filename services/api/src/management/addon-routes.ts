import * as rpc from '@warren/contracts';
import { type Route, route } from './route.ts';

/** For calls in which config waits for the add-on's own server. */
const timeoutMs = 30_000;
const TRANSFER_MS = 90_000;

export const addonRoutesByTag: Record<string, Route[]> = {
  'Add-ons': [
    route('GET /addons', rpc.listAddons, { id: 'listAddons', summary: 'List add-ons.' }),
    route('POST /addons', rpc.createAddon, {
      id: 'createAddon',
      summary: 'Provision a RabbitMQ, or register an existing server by its connection string.',
      status: 201,
      timeoutMs,
    }),
    route('GET /addons/{addon}', rpc.getAddon, { id: 'getAddon', summary: 'Get an add-on with its status.' }),
    route('PATCH /addons/{addon}', rpc.updateAddon, { id: 'updateAddon', summary: 'Change an add-on.', timeoutMs }),
    route('DELETE /addons/{addon}', rpc.deleteAddon, {
      id: 'deleteAddon',
      summary: 'Delete an add-on that no app uses, with its volume and its backups.',
      timeoutMs,
    }),
    route('POST /addons/{addon}/start', rpc.switchAddon, {
      id: 'startAddon',
      summary: 'Start a provisioned add-on.',
      fixed: { isOn: true },
    }),
    route('POST /addons/{addon}/stop', rpc.switchAddon, {
      id: 'stopAddon',
      summary: 'Stop a provisioned add-on, and keep its volume.',
      fixed: { isOn: false },
    }),
    route('POST /addons/{addon}/connection', rpc.showAddonConnection, {
      id: 'showAddonConnection',
      summary: 'Show the connection details. The audit log records it.',
    }),
    route('GET /addons/{addon}/logs', rpc.readAddonLogs, {
      id: 'readAddonLogs',
      summary: 'Read the last lines that a provisioned add-on logged.',
    }),
    route('GET /addons/{addon}/metrics', rpc.measureAddon, {
      id: 'measureAddon',
      summary: "Measure a RabbitMQ's CPU, memory, disk, message rates, queues and connections.",
      timeoutMs,
    }),
  ],
  'Add-on backups': [
    route('GET /addons/{addon}/backups', rpc.listAddonBackups, {
      id: 'listAddonBackups',
      summary: 'List backups, newest first.',
    }),
    route('POST /addons/{addon}/backups', rpc.backUpAddon, {
      id: 'backUpAddon',
      summary: "Back up a RabbitMQ's definitions now.",
      status: 201,
      timeoutMs: TRANSFER_MS,
    }),
    route('POST /addons/{addon}/backups/{backup}/restore', rpc.restoreAddonBackup, {
      id: 'restoreAddonBackup',
      summary: 'Import the definitions of a backup.',
      timeoutMs: TRANSFER_MS,
    }),
    route('DELETE /addons/{addon}/backups/{backup}', rpc.deleteAddonBackup, {
      id: 'deleteAddonBackup',
      summary: 'Delete a backup.',
    }),
  ],
};
