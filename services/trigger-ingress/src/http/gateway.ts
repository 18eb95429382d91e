import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpHost, LOGGER, type Logger, problem, requestIdOf, sendError, sendProblem } from '@warren/runtime';
import { DeliveryLog } from '../deliveries/delivery-log.ts';
import { rejectAsTooMany, Rejection } from '../deliveries/rejection.ts';
import { DeploymentCache } from '../deployments/deployment-cache.ts';
import type { Match } from '../deployments/directory.ts';
import { Refill } from '../deployments/refill.ts';
import { Capacity } from '../overload/capacity.ts';
import { OpenTriggers } from '../triggers/open-triggers.ts';
import type { Call } from './call.ts';
import { parseFields } from './form.ts';
import { Forwarding } from './forwarding.ts';
import { UnverifiedLimit } from './unverified-limit.ts';

// A disabled workflow gets the same answer, so that a stranger cannot tell the two apart.
const notFound = problem(404, { code: 'NotFound', detail: 'Nothing is served at this path.' });

function splitTarget(target: string): [path: string, query: string] {
  const mark = target.indexOf('?');
  return mark < 0 ? [target, ''] : [target.slice(0, mark), target.slice(mark + 1)];
}

/** Takes every request, hands it to the trigger whose path it names, and answers and logs what that one refuses. */
@Injectable()
export class Gateway implements OnModuleInit {
  private readonly unverified = new UnverifiedLimit();

  constructor(
    private readonly http: HttpHost,
    private readonly cache: DeploymentCache,
    private readonly refill: Refill,
    private readonly triggers: OpenTriggers,
    private readonly forwarding: Forwarding,
    private readonly log: DeliveryLog,
    private readonly capacity: Capacity,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.http.divert((request, response) => {
      this.serve(request, response).catch((error: unknown) => sendError(response, error, this.logger));
      return true;
    });
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = 'GET', url = '/' } = request;
    const [path, query] = splitTarget(url);
    // Before the first wait, because a socket that has closed no longer knows its peer.
    const clientAddress = this.forwarding.clientAddressOf(request);
    const match = (await this.cache.current()).match(method, path) ?? (await this.matchOnceLoaded(method, path));
    if (!match) return this.answerUnmatched(path, response);
    const call: Call = {
      ...match,
      request,
      response,
      method,
      query: parseFields(query),
      origin: () => this.forwarding.originOf(request),
      clientAddress,
      requestId: requestIdOf(request),
      receivedAt: new Date().toISOString(),
      eventType: null,
      isVerified: false,
    };
    try {
      if (call.deployment.state !== 'enabled') throw new Rejection('The workflow is disabled.', notFound);
      await this.capacity.within(call, async () => (await this.triggers.open(call.deployment)).serve(call));
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      await this.refuse(call, error);
    }
  }

  private async matchOnceLoaded(method: string, path: string): Promise<Match | undefined> {
    await this.refill.ensureUsable();
    return (await this.cache.current()).match(method, path);
  }

  private async answerUnmatched(path: string, response: ServerResponse): Promise<void> {
    const allow = (await this.cache.current()).methodsAt(path).join(', ');
    if (allow) sendProblem(response, problem(405, { detail: `This path takes ${allow}.` }), { allow });
    else sendProblem(response, notFound);
  }

  /** Only refusals are limited. Genuine senders may share the address of a flood, and must still get through. */
  private async refuse(call: Call, rejection: Rejection): Promise<void> {
    const waitSeconds = call.isVerified ? undefined : this.unverified.count(call);
    let answer = rejection;
    if (waitSeconds === undefined) {
      await this.log.record(call, 'refused', rejection.message, rejection.problem.runId);
    } else {
      this.log.count('refused');
      if (rejection.problem.status === 401) answer = rejectAsTooMany('Too many requests were refused.', waitSeconds);
    }
    sendProblem(call.response, answer.problem, answer.headers);
  }
}
