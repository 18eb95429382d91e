import { isDeepStrictEqual } from 'node:util';
import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Refusal } from '@warren/contracts';
import { Admission, type Admitted } from './admission.ts';
import { Directory } from './directory.ts';
import { FRESH_MS } from './lookups.ts';
import { authHeaders } from './request-headers.ts';
import type { Visit } from './visit.ts';

const standingOf = ({ app, viewer }: Admitted) => {
  const headers = authHeaders(app, viewer);
  return [headers['x-auth-user-id'], headers['x-auth-app-role']];
};

/** A WebSocket or a stream may outlast its viewer's session or role, or its app. This ends it then. */
@Injectable()
export class OpenVisits implements OnModuleInit, OnApplicationShutdown {
  private readonly visits = new Map<Visit, Admitted>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly admission: Admission,
    private readonly directory: Directory,
  ) {}

  onModuleInit(): void {
    const review = () => {
      for (const [visit, admitted] of this.visits) void this.review(visit, admitted);
    };
    this.directory.changes.on('change', review);
    this.timer = setInterval(review, FRESH_MS);
  }

  onApplicationShutdown(): void {
    clearInterval(this.timer);
  }

  add(visit: Visit, admitted: Admitted): void {
    if (visit.request.socket.destroyed) return;
    this.visits.set(visit, admitted);
    visit.response.once('close', () => this.visits.delete(visit));
  }

  private async review(visit: Visit, admitted: Admitted): Promise<void> {
    const stands = await this.admission.admit(visit).then(
      (now) => isDeepStrictEqual(standingOf(now), standingOf(admitted)),
      // While config is away, nothing is known to have changed.
      (error: unknown) => !(error instanceof Refusal),
    );
    if (!stands && this.visits.has(visit)) visit.response.destroy();
  }
}
