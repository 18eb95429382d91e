import { labelSchema, type Page, type PageQuery, Refusal } from '@warren/contracts';
import {
  defineStream,
  defineTable,
  putRow,
  readCursor,
  removeRow,
  type StreamType,
  type Table,
  toPage,
} from '@warren/event-store';
import { type EntityManager, type EntitySchemaColumnOptions, type FindOptionsWhere, MoreThan } from 'typeorm';
import { v5 } from 'uuid';
import type { z } from 'zod';
import { type Entry, type EntryEvent, entryEventSchema, evolve } from './entry.ts';

export interface Place {
  organisationId: string;
  name: string;
}

/** An entry as its read model gives it. */
export type Listed<Settings> = Settings & { name: string; version: number; createdAt: string; updatedAt: string };

interface Row extends Place {
  /** As JSON, because PostgreSQL's text holds neither NUL nor a lone surrogate. */
  entryJson: string;
}

/** The settings that have a column of their own, to search by. */
type Lookups<Settings> = Partial<Record<keyof Settings, EntitySchemaColumnOptions>>;
type Where<Settings> = { organisationId: string } & Partial<Record<'name' | keyof Settings, unknown>>;

/** One stream a name, so that two who set it at once meet there. */
export const streamIdOf = ({ organisationId, name }: Place): string => v5(name, organisationId);

/** The stream and the read model of one kind of entry. */
export class EntryKind<Settings extends object> {
  private readonly noun: string;
  readonly stream: StreamType<Entry<Settings>, EntryEvent<Settings>>;
  private readonly table: Table<Row>;

  constructor(kind: {
    noun: string;
    stream: string;
    table: string;
    settings: z.ZodType<Settings>;
    lookups: Lookups<Settings>;
  }) {
    this.noun = kind.noun;
    this.table = defineTable<Row>(kind.table, {
      organisationId: { type: 'uuid', primary: true },
      name: { type: 'text', primary: true },
      entryJson: { type: 'text' },
      ...kind.lookups,
    });
    this.stream = defineStream<Entry<Settings>, EntryEvent<Settings>>({
      name: kind.stream,
      event: entryEventSchema(kind.settings),
      initial: () => null,
      evolve,
      readModels: [this.table],
      project: ({ state, version, events: [event] }) => {
        if (!event) return [];
        const place = { organisationId: event.organisationId, name: event.name };
        if (!state) return [removeRow(this.table, place)];
        // Parsing puts the keys in the order that a replay gives them, so a rebuilt row is the same text.
        const settings = kind.settings.parse(state.settings);
        const entryJson = JSON.stringify(listed(place.name, version, { ...state, settings }));
        return [putRow(this.table, { ...state.settings, ...place, entryJson })];
      },
    });
  }

  /** In order of name. */
  async find(
    manager: EntityManager,
    where: Where<Settings> | Where<Settings>[],
    take?: number,
  ): Promise<Listed<Settings>[]> {
    const rows = await manager.find(this.table, {
      where: where as FindOptionsWhere<Row>,
      order: { name: 'ASC' },
      take,
    });
    return rows.map(({ entryJson }) => JSON.parse(entryJson) as Listed<Settings>);
  }

  async namesOf(manager: EntityManager, where: Where<Settings>): Promise<string[]> {
    const rows = await manager.find(this.table, {
      select: { name: true },
      where: where as FindOptionsWhere<Row>,
      order: { name: 'ASC' },
    });
    return rows.map(({ name }) => name);
  }

  async page(
    manager: EntityManager,
    where: Where<Settings>,
    { limit, cursor }: PageQuery,
  ): Promise<Page<Listed<Settings>>> {
    const last = readCursor(labelSchema(200), cursor);
    const entries = await this.find(manager, { ...where, ...(last && { name: MoreThan(last) }) }, limit + 1);
    return toPage(entries, limit, { item: (entry) => entry, sortKey: ({ name }) => name });
  }

  async get(manager: EntityManager, { organisationId, name }: Place): Promise<Listed<Settings> | undefined> {
    return (await this.find(manager, { organisationId, name } as Where<Settings>))[0];
  }

  async require(manager: EntityManager, place: Place): Promise<Listed<Settings>> {
    const entry = await this.get(manager, place);
    if (!entry) throw new Refusal('NotFound', this.noneNamed(place.name));
    return entry;
  }

  noneNamed(name: string): string {
    return `There is no ${this.noun} named ${name}.`;
  }
}

export function listed<Settings>(
  name: string,
  version: number,
  { settings, ...times }: NonNullable<Entry<Settings>>,
): Listed<Settings> {
  return { name, version, ...settings, ...times };
}
