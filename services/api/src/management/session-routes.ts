import * as rpc from '@warren/contracts';
import { type Route, route } from './route.ts';

export const sessionRoutesByTag: Record<string, Route[]> = {
  'Sign-in': [
    route('PUT /me/password', rpc.setPassword, {
      id: 'setPassword',
      summary: "Set or change the caller's password, and end their other sessions.",
      status: 204,
    }),
    route('POST /users/{userId}/password-link', rpc.createPasswordLink, {
      id: 'createPasswordLink',
      summary: 'Make a link with which a user chooses a password, once.',
      status: 201,
      view: {
        schema: rpc.passwordLinkSchema,
        show: ({ token, ...link }, origin) => ({ ...link, url: `${origin}/auth/password?token=${token}` }),
      },
    }),
    route('DELETE /users/{userId}/password', rpc.removePassword, {
      id: 'removePassword',
      summary: "Remove a user's password, and end their sessions.",
    }),
    route('GET /sessions', rpc.listSessions, { id: 'listSessions', summary: 'List browser sessions, newest first.' }),
    route('DELETE /sessions/{sessionId}', rpc.revokeSession, { id: 'revokeSession', summary: 'End a session.' }),
  ],
};
