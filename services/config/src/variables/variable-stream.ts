import type { Variable } from '@warren/contracts';
import { defineStream, defineTable, putRow, removeRow } from '@warren/event-store';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import type { Work } from '../storage/changes.ts';
import { type Place, placeColumns, type Revision, revisionColumns, streamIdOf } from '../storage/named.ts';
import { decide, evolve, initial, type VariableCommand, variableEventSchema } from './variable.ts';

interface VariableRow extends Place, Revision {
  /** As JSON, because PostgreSQL's text holds neither NUL nor a lone surrogate. */
  valueJson: string;
}

export const variables = defineTable<VariableRow>('variables', {
  ...placeColumns,
  ...revisionColumns,
  valueJson: { type: 'text' },
});

export const toVariable = ({ organisationId, valueJson, ...variable }: VariableRow): Variable => ({
  ...variable,
  value: JSON.parse(valueJson) as string,
});

const actions = { VariableSet: 'variable.set', VariableDeleted: 'variable.deleted' };

export const variableStream = defineStream({
  name: 'variable',
  event: variableEventSchema,
  initial,
  evolve,
  readModels: [variables, auditLog],
  project({ state, events }) {
    if (!events[0]) return [];
    const { organisationId, name } = events[0];
    return [
      state
        ? putRow(variables, { organisationId, name, valueJson: JSON.stringify(state.value), ...state.revision })
        : removeRow(variables, { organisationId, name }),
      ...events.map(({ type, stamp }) => auditRow(organisationId, stamp, { action: actions[type], subject: name })),
    ];
  },
});

export const commandVariable = (work: Work, command: VariableCommand) =>
  work.execute(variableStream, streamIdOf(command), (variable, stamp) => decide(variable, command, stamp));
