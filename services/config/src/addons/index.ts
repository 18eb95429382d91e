import type { Feature } from '@warren/runtime';
import { AddonChanges } from './addon-changes.ts';
import { AddonConnections } from './addon-connections.ts';
import { addonStream } from './addon-stream.ts';
import { AddonViews } from './addon-views.ts';
import { AddonsController } from './addons.controller.ts';
import { backupStream } from './backups/backup-stream.ts';
import { BackupsController } from './backups/backups.controller.ts';
import { Backups } from './backups/backups.ts';
import { Upkeep } from './backups/upkeep.ts';
import { Brokers } from './broker/brokers.ts';
import { migration } from './migration.ts';
import { Provisioner } from './provisioned/provisioner.ts';
import { Registrar } from './registered/registrar.ts';

export const addons: Feature = {
  controllers: [AddonsController, BackupsController],
  providers: [AddonChanges, AddonConnections, AddonViews, Backups, Brokers, Provisioner, Registrar, Upkeep],
  streams: [addonStream, backupStream],
  migrations: [migration],
};
