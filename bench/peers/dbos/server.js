// The benchmark's workflow as DBOS would have it: three durable steps behind one route, with its default settings.
import { DBOS } from '@dbos-inc/dbos-sdk';
import Fastify from 'fastify';

async function priceOrder({ customer, price, count }) {
  const total = await DBOS.runStep(async () => price * count, { name: 'order' });
  const large = await DBOS.runStep(async () => total > 100, { name: 'large' });
  return DBOS.runStep(async () => ({ customer: customer.toUpperCase(), total, large }), { name: 'reply' });
}

const workflow = DBOS.registerWorkflow(priceOrder);
DBOS.setConfig({ name: 'bench', systemDatabaseUrl: process.env.DATABASE_URL, enableOTLP: false, logLevel: 'warn' });
await DBOS.launch();

await Fastify()
  .post('/api/orders', ({ body }) => workflow(body))
  .listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
