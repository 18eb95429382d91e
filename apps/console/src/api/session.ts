import { actorSchema, idSchema, instantSchema, type Scope } from '@warren/contracts';
import { useSyncExternalStore } from 'react';
import { z } from 'zod';
import { basePath } from './page.ts';
import { ApiError, errorOf } from './problem.ts';

const signedInSchema = actorSchema.omit({ keyId: true }).extend({
  id: idSchema,
  name: z.string().nullable(),
  organisationName: z.string(),
  expiresAt: instantSchema,
  csrfToken: z.string(),
});
export type SignedIn = z.infer<typeof signedInSchema>;

interface SessionState {
  /** Stays when the session ends, so that the screens stay too, with their unsaved edits. */
  session?: SignedIn;
  /** `replaced`: somebody else has signed in with this browser. */
  status: 'unknown' | 'active' | 'ended' | 'replaced';
}

let state: SessionState = { status: 'unknown' };
const listeners = new Set<() => void>();

function change(next: SessionState): void {
  state = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const sessionState = (): SessionState => state;
export const useSessionState = (): SessionState => useSyncExternalStore(subscribe, sessionState);

export async function reach(url: string, init?: RequestInit): Promise<Response> {
  try {
    return await fetch(url, init);
  } catch (error) {
    throw init?.signal?.aborted ? error : new ApiError(0, 'Warren did not answer.');
  }
}

/** Asks who is signed in now. The page never takes on another user's session: its edits are not theirs. */
export async function refreshSession(): Promise<SessionState> {
  const response = await reach(`${basePath}/auth/session`);
  if (response.status === 401) change({ ...state, status: 'ended' });
  else if (response.ok) {
    const session = signedInSchema.parse(await response.json());
    const isOther = state.session !== undefined && state.session.userId !== session.userId;
    change(isOther ? { ...state, status: 'replaced' } : { session, status: 'active' });
  } else throw await errorOf(response);
  return state;
}

export const signInUrl = (returnTo: string): string =>
  `${basePath}/auth/sign-in?return=${encodeURIComponent(returnTo)}`;

export function useSession(): SignedIn {
  const { session } = useSessionState();
  if (!session) throw new Error('Screens are shown only once somebody has signed in.');
  return session;
}

/** Whether to offer an action. The server decides whether to allow it. */
export const useCan = (scope: Scope): boolean => useSession().scopes.includes(scope);
