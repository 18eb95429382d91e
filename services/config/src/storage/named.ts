import { v5 } from 'uuid';
import { instantColumn } from './columns.ts';

/** Identifies a secret or a variable. */
export interface Place {
  organisationId: string;
  name: string;
}

/** One stream a name, so that two who set it at once meet there. */
export const streamIdOf = ({ organisationId, name }: Place): string => v5(name, organisationId);

export interface Revision {
  version: number;
  createdAt: string;
  updatedAt: string;
}

export const revise = (before: Revision | null, at: string): Revision => ({
  version: (before?.version ?? 0) + 1,
  createdAt: before?.createdAt ?? at,
  updatedAt: at,
});

export const placeColumns = {
  organisationId: { type: 'uuid', primary: true },
  name: { type: 'text', primary: true },
} as const;

export const revisionColumns = {
  version: { type: 'int' },
  createdAt: instantColumn,
  updatedAt: instantColumn,
} as const;
