import { once } from 'node:events';
import { createServer } from 'node:http';
import { eventually } from '../eventually.ts';
import { describeWithChromium, startChromium } from './chromium.ts';

describeWithChromium('the test browser', () => {
  it('reaches no host but 127.0.0.1, and notes what a page asked for', async () => {
    const heard = [];
    const server = createServer(({ url }, response) => response.end(String(heard.push(url))));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const browser = await startChromium();
    try {
      const { page, refused } = await browser.open();
      const url = `http://localhost:${server.address().port}/`;
      await expect(page.goto(url)).rejects.toThrow('ERR_NAME_NOT_RESOLVED');
      await eventually(() => expect(refused).toContain(url));
      expect(heard).toEqual([]);
    } finally {
      await browser.close();
      server.close();
    }
  });
});
