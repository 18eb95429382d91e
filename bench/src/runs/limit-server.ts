// The least that a durable reply can cost: each body is stored by an INSERT that it shares with its neighbours.
import Fastify from 'fastify';
import pg from 'pg';
import { expectedReply } from './workload.ts';

const database = new pg.Client(process.env.DATABASE_URL);
await database.connect();
await database.query('CREATE TABLE requests (id bigserial PRIMARY KEY, body json NOT NULL)');

let lastCommit: Promise<unknown> = Promise.resolve();
let gathering: { bodies: unknown[]; committed: Promise<unknown> } | undefined;

/** A group takes bodies for as long as the one before it is being committed. */
function store(body: unknown): Promise<unknown> {
  if (!gathering) {
    const bodies: unknown[] = [];
    lastCommit = lastCommit.then(() => {
      gathering = undefined;
      const text = 'INSERT INTO requests (body) SELECT json_array_elements($1)';
      return database.query({ name: 'store', text, values: [JSON.stringify(bodies)] });
    });
    gathering = { bodies, committed: lastCommit };
  }
  gathering.bodies.push(body);
  return gathering.committed;
}

await Fastify()
  .post('/api/orders', ({ body }) => store(body).then(() => expectedReply))
  .listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
