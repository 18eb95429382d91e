import { Injectable } from '@nestjs/common';
import { type AddonConnection, Refusal, type ResolvedAddon } from '@warren/contracts';
import type { Transaction } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { Vault } from '../secrets/vault.ts';
import { findAddon, requireAddon } from './addon-stream.ts';
import type { AddonState } from './addon.ts';
import { type Address, connectionOf, readAddress, writeAddress } from './connection-string.ts';

type Key = Pick<AddonState, 'organisationId' | 'id'>;

/** `client` is what apps and workflows get. `operator` is for a broker's management API, and for Warren alone. */
type Login = 'client' | 'operator';
export type Logins = Partial<Record<Login, Address | null>>;

/** The names of the apps that use an add-on. */
export type UsersOf = (manager: EntityManager, organisationId: string, addonId: string) => Promise<string[]>;

/** No secret of a user's can have a slash in its name, so no template can read these. */
const placeOf = ({ organisationId, id }: Key, login: Login) => ({ organisationId, name: `${id}/${login}` });

/** Add-ons' connection strings, which are kept in the vault, and all that other features need of add-ons. */
@Injectable()
export class AddonConnections {
  private readonly users: UsersOf[] = [];

  constructor(private readonly vault: Vault) {}

  /** The ids of add-ons that are given by id or label, each once. Refuses an unknown one with `NotFound`. */
  async idsOf(manager: EntityManager, organisationId: string, references: readonly string[]): Promise<string[]> {
    const ids = new Set<string>();
    for (const reference of references) ids.add((await requireAddon(manager, organisationId, reference)).id);
    return [...ids];
  }

  /** With their passwords, in the order given. Refuses an unknown or deleted one with `NotFound`. */
  async of(manager: EntityManager, organisationId: string, references: readonly string[]): Promise<AddonConnection[]> {
    const connections = [];
    for (const reference of references) {
      const addon = await requireAddon(manager, organisationId, reference);
      connections.push(connectionOf(addon, await this.read(manager, addon)));
    }
    return connections;
  }

  /** For a workflow: those that exist, each under the name by which it was asked for. */
  async resolve(manager: EntityManager, organisationId: string, references: readonly string[]) {
    const resolved = new Map<string, ResolvedAddon>();
    for (const reference of references) {
      const addon = await findAddon(manager, organisationId, reference);
      if (!addon) continue;
      const connection = connectionOf(addon, await this.read(manager, addon));
      resolved.set(reference, { ...connection, origin: addon.server.origin, setAt: addon.connectionSetAt });
    }
    return Object.fromEntries(resolved);
  }

  /** An add-on cannot be deleted while `usersOf` names anything. It is asked under the organisation's lock. */
  addUsers(usersOf: UsersOf): void {
    this.users.push(usersOf);
  }

  async usersOf(manager: EntityManager, { organisationId, id }: Key): Promise<string[]> {
    const names = [];
    for (const usersOf of this.users) names.push(...(await usersOf(manager, organisationId, id)));
    return names;
  }

  async find(manager: EntityManager, addon: Key, login: Login): Promise<Address | undefined> {
    const { organisationId, name } = placeOf(addon, login);
    const text = (await this.vault.read(manager, organisationId, [name]))[name];
    return text === undefined ? undefined : readAddress(text);
  }

  async read(manager: EntityManager, addon: Key, login: Login = 'client'): Promise<Address> {
    const address = await this.find(manager, addon, login);
    if (!address) throw new Refusal('NotFound', `The add-on ${addon.id} has been deleted.`);
    return address;
  }

  /** Stores each login that is given, and erases each that is `null`. */
  async write(transaction: Transaction, addon: Key, logins: Logins): Promise<void> {
    for (const login of ['client', 'operator'] as const) {
      const address = logins[login];
      if (address) await this.vault.write(transaction, placeOf(addon, login), writeAddress(address));
      else if (address === null) await this.vault.erase(transaction, placeOf(addon, login));
    }
  }
}
