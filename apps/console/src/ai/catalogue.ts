import type { UseFormReturnType } from '@mantine/form';
import { notifications } from '@mantine/notifications';
import { agentSchema, llmConfigSchema, teamSchema } from '@warren/contracts';
import { useState } from 'react';
import { z } from 'zod';
import { api, ApiError, fieldErrors, useAction, useAll } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { confirm, notifyDone } from '../ui/index.ts';

type List = '/llm-configs' | '/teams' | '/agents';

export const entryPath = (list: List, name: string): string => `${list}/${encodeURIComponent(name)}`;

/** A name is free text, which a query carries through routers and proxies more faithfully than a path. */
export const builderPath = (team: string): string => `${paths.teams}/builder?team=${encodeURIComponent(team)}`;

export const useLlms = () => useAll('/llm-configs', llmConfigSchema);
export const useTeams = () => useAll('/teams', teamSchema);
export const useAgents = () => useAll('/agents', agentSchema);

/** What a `NumberInput` holds: text while it is empty or half typed. */
type Typed = number | string;
export const typed = (figure: number | null | undefined): Typed => figure ?? '';
export const numberOf = (value: Typed): number | undefined => (value === '' ? undefined : Number(value));

const savedSchema = z.object({ name: z.string(), warnings: z.array(z.string()).default([]) });

interface Saving {
  list: List;
  /** As it was when the form was opened. Without it, the name must be new. */
  entry?: { version: number };
  form: Pick<UseFormReturnType<unknown>, 'setErrors'>;
  onSaved: (name: string) => void;
}

/** Saves a form as an entry. Someone else's change is replaced only by a second, informed try. */
export function useSaveEntry({ list, entry, form, onSaved }: Saving) {
  const [isOvertaken, setOvertaken] = useState(false);
  const save = useAction(
    async ({ name, ...settings }: { name: string } & Record<string, unknown>) => {
      const expectedVersion = isOvertaken ? undefined : (entry?.version ?? 0);
      try {
        return await api.put(entryPath(list, name), savedSchema, { ...settings, expectedVersion });
      } catch (error) {
        form.setErrors(fieldErrors(error));
        if (!entry || !(error instanceof ApiError) || error.status !== 409) throw error;
        setOvertaken(true);
        throw new ApiError(409, `${error.message} Cancel to keep their change, or save again to replace it.`);
      }
    },
    {
      inline: true,
      onSuccess({ name, warnings }) {
        const title = `${name} is saved.`;
        const lasting = { color: 'yellow', autoClose: false, closeButtonProps: { 'aria-label': 'Dismiss' } };
        if (warnings.length === 0) notifyDone(title);
        else notifications.show({ title, message: warnings.join(' '), ...lasting });
        onSaved(name);
      },
    },
  );
  return { save, submitLabel: isOvertaken ? 'Replace their change' : entry ? 'Save' : 'Create' };
}

/** Gives a function that asks, and then deletes. */
export function useDeleteEntry(list: List, consequence: string, onDeleted?: () => void) {
  const remove = useAction((name: string) => api.delete(entryPath(list, name)), {
    onSuccess(_, name) {
      notifyDone(`${name} is deleted.`);
      onDeleted?.();
    },
  });
  return (name: string) =>
    confirm({ title: `Delete ${name}?`, message: consequence, action: 'Delete', onConfirm: () => remove.mutate(name) });
}
