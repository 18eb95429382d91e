import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import amqp from 'amqplib';

const { env } = process;
const services = JSON.parse(env.STRONGLY_SERVICES);

async function publish(task) {
  const id = Object.keys(services.addons).find((key) => services.addons[key].type === 'rabbitmq');
  if (!id) throw new Error('No RabbitMQ add-on is bound to this app.');
  const connection = await amqp.connect(services.addons[id].connectionString);
  connection.on('error', (error) => console.error(error.message));
  try {
    const channel = await connection.createConfirmChannel();
    await channel.assertQueue(env.QUEUE, { durable: true });
    const headers = env.SIGNING_KEY
      ? { 'x-signature': createHmac('sha256', env.SIGNING_KEY).update(task).digest('hex') }
      : {};
    channel.sendToQueue(env.QUEUE, Buffer.from(task), { persistent: true, headers });
    await channel.waitForConfirms();
    return { addon: id, queue: env.QUEUE, waiting: (await channel.checkQueue(env.QUEUE)).messageCount };
  } finally {
    await connection.close();
  }
}

async function ask(question) {
  const gateway = services.services.ai_gateway;
  const model = gateway.available_models[0]?.id;
  if (!model) throw new Error('The AI gateway has no model. Add one with `warren llm set`, and redeploy.');
  const response = await fetch(`${gateway.base_url}/chat/completions`, {
    method: 'POST',
    headers: { authorization: `Bearer ${gateway.api_key}`, 'content-type': 'application/json' },
    body: JSON.stringify({ model, messages: [{ role: 'user', content: question }] }),
  });
  if (!response.ok) throw new Error(`The AI gateway answered ${response.status}: ${await response.text()}`);
  return { model, answer: (await response.json()).choices[0].message.content };
}

const describeVisit = ({ headers }) => ({
  greeting: env.GREETING,
  app: { id: env.STRONGLY_APP_ID, name: env.APP_NAME, environment: env.ENVIRONMENT, url: env.STRONGLY_URL },
  pod: { name: env.POD_NAME, namespace: env.POD_NAMESPACE, ip: env.POD_IP },
  viewer: Object.fromEntries(Object.entries(headers).filter(([name]) => name.startsWith('x-auth-'))),
});

const routes = {
  'GET /healthz': () => ({ ok: true }),
  'GET /api/visit': describeVisit,
  'POST /api/tasks': async (request) => publish(await text(request)),
  'POST /api/ask': async (request) => ask(await text(request)),
};

// The page calls this server through the proxy, so it must be told STRONGLY_URL.
const config = JSON.stringify({ STRONGLY_URL: env.STRONGLY_URL }).replaceAll('<', '\\u003c');
const page = readFileSync(new URL('index.html', import.meta.url), 'utf8').replace(
  '</head>',
  () => `<script>window.__RUNTIME_CONFIG__ = ${config};</script></head>`,
);

const server = createServer(async (request, response) => {
  const reply = (status, type, body) =>
    response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(body);
  const json = (status, value) => reply(status, 'application/json', JSON.stringify(value));
  const route = `${request.method} ${request.url.split('?')[0]}`;
  if (route === 'GET /') return reply(200, 'text/html', page);
  if (!routes[route]) return json(404, { error: 'Not found' });
  try {
    json(200, await routes[route](request));
  } catch (error) {
    console.error(`${route}: ${error.message}`);
    json(502, { error: error.message });
  }
});

server.listen(Number(env.PORT), () => console.log(`Listening on port ${env.PORT}`));
process.on('SIGTERM', () => server.close());
