import { QueryClient, useMutation, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { limits, type Page, pageOf } from '@warren/contracts';
import { useState } from 'react';
import type { z } from 'zod';
import { notifyDone, notifyFailure } from '../ui/notify.ts';
import { api, type Query, type RequestOptions } from './client.ts';
import { ApiError } from './problem.ts';

const mayPass = (error: Error) => error instanceof ApiError && (error.status === 0 || error.status >= 502);

export const queryClient = new QueryClient({
  defaultOptions: {
    // Warren may be on this very machine, so a browser that is offline says nothing about it.
    queries: { networkMode: 'always', retry: (failures, error) => failures < 1 && mayPass(error) },
    mutations: { networkMode: 'always', gcTime: 0 },
  },
});

export interface ReadOptions<Reply> {
  query?: Query;
  enabled?: boolean;
  /** Never starts from an earlier visit's reply, as suits the values of a form. */
  fresh?: boolean;
  /** Milliseconds between reads while the tab is visible. A function may stop them with `false`. */
  every?: number | ((reply: Reply | undefined) => number | false);
}

const polling = <Reply>(every: ReadOptions<Reply>['every']) =>
  typeof every === 'function' ? ({ state }: { state: { data: Reply | undefined } }) => every(state.data) : every;

export function useApi<Reply>(path: string, schema: z.ZodType<Reply>, options: ReadOptions<Reply> = {}) {
  const { query, enabled, every, fresh } = options;
  return useQuery({
    queryKey: [path, query],
    queryFn: ({ signal }) => api.get(path, schema, { query, signal }),
    enabled,
    ...(fresh && { gcTime: 0 }),
    refetchInterval: polling(every),
  });
}

/** Every page of a list that is known to be short. */
export async function readAll<Item>(path: string, item: z.ZodType<Item>, { query, signal }: RequestOptions = {}) {
  const items: Item[] = [];
  let cursor: string | null = null;
  do {
    const paging: Query = { ...query, limit: limits.pageSize, cursor };
    const page: Page<Item> = await api.get(path, pageOf(item), { query: paging, signal });
    items.push(...page.items);
    cursor = page.next;
  } while (cursor !== null);
  return items;
}

export function useAll<Item>(path: string, item: z.ZodType<Item>, options: ReadOptions<Item[]> = {}) {
  const { query, enabled, every, fresh } = options;
  return useQuery({
    queryKey: [path, query, 'all'],
    queryFn: ({ signal }) => readAll(path, item, { query, signal }),
    enabled,
    ...(fresh && { gcTime: 0 }),
    refetchInterval: polling(every),
  });
}

export interface Pages<Item> {
  result: UseQueryResult<Page<Item>>;
  number: number;
  previous?: () => void;
  next?: () => void;
}

/** One page of a list at a time. A change of path or query leads back to the first. */
export function usePages<Item>(
  path: string,
  item: z.ZodType<Item>,
  options: ReadOptions<Page<Item>> = {},
): Pages<Item> {
  const list = JSON.stringify([path, options.query]);
  const [trail, setTrail] = useState({ list, cursors: [] as string[] });
  const cursors = trail.list === list ? trail.cursors : [];
  const result = useApi<Page<Item>>(path, pageOf(item), {
    ...options,
    query: { ...options.query, cursor: cursors.at(-1) },
  });
  const next = result.data?.next;
  return {
    result,
    number: cursors.length + 1,
    previous: cursors.length > 0 ? () => setTrail({ list, cursors: cursors.slice(0, -1) }) : undefined,
    next: next ? () => setTrail({ list, cursors: [...cursors, next] }) : undefined,
  };
}

export interface ActionOptions<Reply, Input> {
  /** Announced when it has worked. */
  done?: string;
  onSuccess?: (reply: Reply, input: Input) => void;
  /** The screen shows `error` itself, so no notification does. */
  inline?: boolean;
}

/** A change. Whatever is on the screen is read again after it. */
export function useAction<Reply, Input = void>(
  run: (input: Input) => Promise<Reply>,
  { done, onSuccess, inline }: ActionOptions<Reply, Input> = {},
) {
  return useMutation({
    mutationFn: run,
    onSuccess(reply, input) {
      if (done) notifyDone(done);
      onSuccess?.(reply, input);
    },
    onError: inline ? undefined : (error) => notifyFailure(error),
    onSettled: () => void queryClient.invalidateQueries(),
  });
}
