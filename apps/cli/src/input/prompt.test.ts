import { Readable } from 'node:stream';
import { promptHidden } from './prompt.ts';

const paste = (text) => promptHidden('', Readable.from([Buffer.from(text)]));

it.each(['größe\r', 'größe\r\n', 'größe\r\r'])('takes the one line of %j', async (text) => {
  expect(await paste(text)).toBe('größe');
});

it.each(['BEGIN\rkey\rEND\r', 'BEGIN\nkey'])('refuses %j, rather than keep its first line', async (text) => {
  await expect(paste(text)).rejects.toThrow('more than one line');
});
