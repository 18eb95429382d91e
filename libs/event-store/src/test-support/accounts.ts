import { defineEvent, jsonSchema } from '@warren/contracts';
import { z } from 'zod';
import { defineStream, defineTable, outgoing, putRow, removeRow, sqlMigration } from '../index.ts';

export const balances = defineTable('balances', {
  accountId: { type: 'uuid', primary: true },
  balance: { type: 'int' },
  note: { type: 'text', nullable: true },
});

export const deposited = defineEvent({
  routingKey: 'account.deposited.v1',
  payload: z.object({ id: z.string(), version: z.int() }),
  groups: [],
});

export const account = defineStream({
  name: 'account',
  event: z.discriminatedUnion('type', [
    z.object({ type: z.literal('Deposited'), amount: z.int(), note: jsonSchema.optional() }),
    z.object({ type: z.literal('Closed') }),
  ]),
  initial: () => ({ balance: 0, note: null, closed: false }),
  evolve: (state, event) =>
    event.type === 'Closed'
      ? { ...state, closed: true }
      : { ...state, balance: state.balance + event.amount, note: typeof event.note === 'string' ? event.note : null },
  readModels: [balances],
  project: ({ id, state: { balance, note, closed } }) => [
    closed ? removeRow(balances, { accountId: id }) : putRow(balances, { accountId: id, balance, note }),
  ],
  publishes: [deposited],
  announce: ({ id, version }) => [outgoing(deposited, { id, version })],
});

export const bank = {
  schema: 'bank',
  streams: [account],
  migrations: [
    sqlMigration(
      'Balances',
      '2026-12-02T00:00Z',
      'CREATE TABLE balances (account_id uuid PRIMARY KEY, balance int NOT NULL CHECK (balance >= 0), note text)',
    ),
  ],
};

export const deposit = (amount, note) => ({ type: 'Deposited', amount, note });
