import { Injectable } from '@nestjs/common';
import type { Transaction } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { Vault } from '../secrets/vault.ts';
import { type App, noSuchApp } from './app.ts';
import { type Draft, draftSchema, type Release, releaseSchema } from './draft.ts';

type Owner = Pick<App, 'id' | 'organisationId'>;
type Entry = 'draft' | 'key' | `revision-${number}`;

/** No secret of a user's can have a slash in its name, so no template can read these. */
const placeOf = ({ id, organisationId }: Owner, entry: Entry) => ({ organisationId, name: `${id}/${entry}` });

/** An app's values, secret or not. In the vault they follow the master key, and deleting them deletes them. */
@Injectable()
export class AppVault {
  constructor(private readonly vault: Vault) {}

  async draft(manager: EntityManager, app: Owner): Promise<Draft> {
    return draftSchema.parse(JSON.parse(await this.read(manager, app, 'draft')));
  }

  async release(manager: EntityManager, app: Owner, revision: number): Promise<Release> {
    return releaseSchema.parse(JSON.parse(await this.read(manager, app, `revision-${revision}`)));
  }

  /** By number. */
  async releases(manager: EntityManager, app: Owner, revisions: { number: number }[]): Promise<Map<number, Release>> {
    const releases = new Map<number, Release>();
    for (const { number } of revisions) releases.set(number, await this.release(manager, app, number));
    return releases;
  }

  key(manager: EntityManager, app: Owner): Promise<string> {
    return this.read(manager, app, 'key');
  }

  writeDraft(transaction: Transaction, app: Owner, draft: Draft): Promise<void> {
    return this.vault.write(transaction, placeOf(app, 'draft'), JSON.stringify(draft));
  }

  writeRelease(transaction: Transaction, app: Owner, revision: number, release: Release): Promise<void> {
    return this.vault.write(transaction, placeOf(app, `revision-${revision}`), JSON.stringify(release));
  }

  writeKey(transaction: Transaction, app: Owner, key: string): Promise<void> {
    return this.vault.write(transaction, placeOf(app, 'key'), key);
  }

  async eraseReleases(transaction: Transaction, app: Owner, revisions: { number: number }[]): Promise<void> {
    for (const { number } of revisions) await this.vault.erase(transaction, placeOf(app, `revision-${number}`));
  }

  async eraseAll(transaction: Transaction, app: App): Promise<void> {
    await this.eraseReleases(transaction, app, app.revisions);
    await this.vault.erase(transaction, placeOf(app, 'draft'));
    await this.vault.erase(transaction, placeOf(app, 'key'));
  }

  private async read(manager: EntityManager, app: Owner, entry: Entry): Promise<string> {
    const { organisationId, name } = placeOf(app, entry);
    const text = (await this.vault.read(manager, organisationId, [name]))[name];
    if (text === undefined) throw noSuchApp();
    return text;
  }
}
