import { Controller } from '@nestjs/common';
import { identifyViewer, recordAppGrant, Refusal, type Viewer, type ViewerProof } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { MoreThan } from 'typeorm';
import { identify } from '../keys/identify.ts';
import { identifySession } from './identify-session.ts';
import { fromNow } from './session-life.ts';
import { appGrants } from './tables.ts';

// The lock keeps a session that is ending at this moment from failing the statement.
const RECORD_GRANT = `
  INSERT INTO config.app_grants (hash, session_id, app_id, expires_at)
  SELECT $2, id, $3, least($4, expires_at) FROM config.sessions WHERE token_hash = $1 FOR KEY SHARE
  ON CONFLICT DO NOTHING`;

/** Tells the app proxy who is asking. */
@Controller()
export class ViewersController {
  constructor(private readonly store: EventStore) {}

  @Rpc(identifyViewer)
  async identify({ proof }: RequestOf<typeof identifyViewer>) {
    try {
      return { viewer: await this.viewerOf(proof) };
    } catch (error) {
      if (error instanceof Refusal && error.code === 'Unauthenticated') return { viewer: null };
      throw error;
    }
  }

  @Rpc(recordAppGrant)
  async recordGrant({ sessionHash, grantHash, appId, expiresAt }: RequestOf<typeof recordAppGrant>) {
    await this.store.manager.query(RECORD_GRANT, [sessionHash, grantHash, appId, expiresAt]);
    return {};
  }

  private async viewerOf(proof: ViewerProof): Promise<Viewer | null> {
    const { manager } = this.store;
    const { hash } = proof;
    switch (proof.kind) {
      case 'key': {
        const { key, user, powers } = await identify(manager, { hash });
        const ids = { organisationId: key.organisationId, userId: user.id, keyId: key.id };
        return { actor: { ...ids, email: user.email, ...powers }, name: user.name, expiresAt: key.expiresAt };
      }
      case 'session':
        return identifySession(manager, { tokenHash: hash });
      case 'grant': {
        const grant = await manager.findOneBy(appGrants, { hash, appId: proof.appId, expiresAt: MoreThan(fromNow(0)) });
        return grant && { ...(await identifySession(manager, { id: grant.sessionId })), expiresAt: grant.expiresAt };
      }
    }
  }
}
