import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { stringifyJson } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS, HttpHost, problem, publicOrigin, sendProblem, ServiceContext } from '@warren/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { authenticateKeyOrSession } from './authenticate.ts';
import { requestFields } from './request-fields.ts';
import { API_ROOT, methods, type Route } from './route.ts';
import { routes } from './routes.ts';

/** Serves the route table. It authenticates; what a key may do is for the service that owns the data to say. */
@Injectable()
export class ManagementApi implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  onModuleInit(): void {
    this.http.fastify.addHook('onRequest', (request, reply, done) => {
      if (request.is404) this.refuseUnrouted(request, reply);
      else done();
    });
    // A scope of its own, so that these routes' way with bodies binds no other.
    void this.http.fastify.register((scope, _options, registered) => {
      // The route says what a body is, whatever its label: `curl -d` calls everything a form.
      scope.addHook('onRequest', (request, _reply, done) => {
        delete request.raw.headers['content-type'];
        done();
      });
      // The body stays unread until the caller is known.
      scope.addContentTypeParser('*', (_request, _body, done) => done(null));
      for (const route of routes) {
        const url = API_ROOT + route.path.replace(/\{(\w+)\}/g, ':$1');
        scope.route({ method: route.method, url, handler: (request, reply) => this.serve(route, request, reply) });
      }
      registered();
    });
  }

  private async serve(route: Route, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const { contract, view, timeoutMs } = route;
    const requestId = request.id;
    const actor = await authenticateKeyOrSession(this.bus, this.context, request, reply);
    const fields = await requestFields(route, request);
    if ('publicOrigin' in contract.request.shape) fields.publicOrigin = publicOrigin(request.raw, this.context);
    const answer = await this.bus.call(contract, { ...fields, actor }, { requestId, timeoutMs });
    reply.status(route.isCreated?.(answer) ? 201 : route.status);
    if (route.status === 204) return reply.send();
    const shown = view ? view.show(answer, publicOrigin(request.raw, this.context)) : answer;
    return reply.type('application/json').send(stringifyJson(shown));
  }

  private refuseUnrouted({ method, url }: FastifyRequest, reply: FastifyReply): void {
    // Fastify's typings leave out the `null` that it gives for no route.
    const allow = methods.filter((other) => Boolean(this.http.fastify.findRoute({ method: other, url }))).join(', ');
    const response = reply.hijack().raw;
    if (allow) sendProblem(response, problem(405, { detail: `This path takes ${allow}, not ${method}.` }), { allow });
    else {
      const detail = `There is no such route. ${API_ROOT}/openapi.json lists them all.`;
      sendProblem(response, problem(404, { code: 'NotFound', detail }));
    }
  }
}
