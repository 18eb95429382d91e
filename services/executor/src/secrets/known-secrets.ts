import type { Environment } from '@warren/contracts';
import { SHORTEST_URL_PIECE } from './secret-forms.ts';

export interface KnownSecret {
  name: string;
  value: string;
  setAt: string;
}

/** All that a run must not show. An add-on's id has a dash, so it is never the name of a secret. */
export function* secretsOf({ secrets, secretsSetAt = {}, addons = {} }: Environment): Generator<KnownSecret> {
  for (const [name, value] of Object.entries(secrets)) yield { name, value, setAt: secretsSetAt[name] ?? '' };
  for (const { id, connectionString, password, setAt } of Object.values(addons)) {
    // Not the database's name, which is no secret and which ordinary data holds too.
    const login = /^[^@]*:[^@]*:[^@]*@/.exec(connectionString)?.[0];
    if (login) yield { name: `${id}-login`, value: login, setAt };
    if (password.length >= SHORTEST_URL_PIECE) yield { name: `${id}-password`, value: password, setAt };
  }
}
