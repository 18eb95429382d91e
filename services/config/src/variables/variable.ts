import { idSchema, Refusal } from '@warren/contracts';
import { z } from 'zod';
import { type Stamp, stampedEvent } from '../audit/stamp.ts';
import { type Place, type Revision, revise } from '../storage/named.ts';

const place = { organisationId: idSchema, name: z.string() };

export const variableEventSchema = z.discriminatedUnion('type', [
  stampedEvent('VariableSet', { ...place, value: z.string() }),
  stampedEvent('VariableDeleted', place),
]);
export type VariableEvent = z.infer<typeof variableEventSchema>;

export type VariableState = { value: string; revision: Revision } | null;

export const initial = (): VariableState => null;

export function evolve(variable: VariableState, event: VariableEvent): VariableState {
  if (event.type === 'VariableDeleted') return null;
  return { value: event.value, revision: revise(variable?.revision ?? null, event.stamp.at) };
}

export type VariableCommand = Place & ({ type: 'SetVariable'; value: string } | { type: 'DeleteVariable' });

export const noSuchVariable = (name: string) => new Refusal('NotFound', `There is no variable named ${name}.`);

export function decide(variable: VariableState, command: VariableCommand, stamp: Stamp): [] | [VariableEvent] {
  if (command.type === 'SetVariable') {
    return variable?.value === command.value ? [] : [{ ...command, type: 'VariableSet', stamp }];
  }
  if (!variable) throw noSuchVariable(command.name);
  return [{ ...command, type: 'VariableDeleted', stamp }];
}
