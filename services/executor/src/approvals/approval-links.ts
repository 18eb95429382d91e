import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { APPROVAL_PATH } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { ServiceContext } from '@warren/runtime';
import type { ApprovalLink } from '../steps/frame.ts';

/** A link is its approval's id with a signature, so it is never stored, and can be sent before the approval begins. */
@Injectable()
export class ApprovalLinks implements OnModuleInit {
  private key = Buffer.alloc(0);

  constructor(
    private readonly store: EventStore,
    private readonly context: ServiceContext,
  ) {}

  /** The first replica ever to start chooses the key for all. */
  async onModuleInit(): Promise<void> {
    const [row] = await this.store.manager.query<[{ key: Buffer<ArrayBuffer> }]>(
      `INSERT INTO executor.signing_keys AS stored (purpose, key) VALUES ('approval', $1)
       ON CONFLICT (purpose) DO UPDATE SET key = stored.key RETURNING key`,
      [randomBytes(32)],
    );
    this.key = row.key;
  }

  linkTo(approvalId: string): ApprovalLink {
    const { settings, url } = this.context;
    const signature = this.sign(approvalId);
    return { signature, url: `${settings.WARREN_PUBLIC_URL ?? url}${APPROVAL_PATH}?token=${approvalId}.${signature}` };
  }

  /** The id of the approval that a genuine token is for. */
  verify(token: string): string | undefined {
    const [, id, signature] = /^([\da-f-]{36})\.([\da-f]{64})$/.exec(token) ?? [];
    return id && signature && timingSafeEqual(Buffer.from(signature), Buffer.from(this.sign(id))) ? id : undefined;
  }

  private sign(approvalId: string): string {
    return createHmac('sha256', this.key).update(approvalId).digest('hex');
  }
}
