// Any web server that runs without root would do.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';

const files = { '/': ['index.html', 'text/html'], '/config.js': ['config.js', 'text/javascript'] };

const server = createServer(async (request, response) => {
  const [name, type] = files[request.url.split('?')[0]] ?? [];
  if (!name) return response.writeHead(404).end();
  const content = await readFile(new URL(`public/${name}`, import.meta.url));
  response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-cache' }).end(content);
}).listen(Number(process.env.PORT));

process.on('SIGTERM', () => server.close());
