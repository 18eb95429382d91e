import { constants } from 'node:fs';
import { open } from 'node:fs/promises';
import path from 'node:path';
import { unescape } from 'node:querystring';
import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { AllowedFolders, Egress, EgressError, PathRefused } from '@warren/runtime';
import { rejectInput, Rejection } from '../../deliveries/rejection.ts';
import { isBase64, type Offer } from './offers.ts';

const FETCH_WITHIN_SECONDS = 60;
/** A link that was put there after the check is not followed, and a pipe does not block. */
const READ_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** The bytes of one item. */
export interface Source {
  kind: 'upload' | 'base64' | 'url' | 'path';
  stream: Readable;
  filename?: string;
  path?: string;
}

class Unusable extends Error {}

function causeOf(error: unknown): string {
  if (error instanceof Unusable || error instanceof EgressError || error instanceof PathRefused) return error.message;
  const { code, name } = error as NodeJS.ErrnoException;
  if (name === 'TimeoutError') return `It was not fetched within ${FETCH_WITHIN_SECONDS} seconds.`;
  if (code === 'ENOENT' || code === 'ENOTDIR') return 'It is not base64 or a URL, and no file has that path.';
  return `It cannot be read (${code ?? name}).`;
}

/** What the caller is told when a source cannot be opened, or fails halfway. It never quotes a URL, which may be signed. */
export const rejectSource = (field: string, error: unknown): Rejection =>
  error instanceof Rejection ? error : rejectInput([{ field, message: causeOf(error) }]);

function decode(text: string): Buffer {
  const header = /^data:[^,]{0,500},/i.exec(text)?.[0] ?? '';
  const data = text.slice(header.length);
  if (header !== '' && !/;base64,$/i.test(header)) return Buffer.from(unescape(data));
  if (!isBase64(data)) throw new Unusable('It is not valid base64.');
  return Buffer.from(data, 'base64');
}

/** Opens what a caller names: URLs through the egress guard, and paths inside the allowed folders. */
@Injectable()
export class Sources {
  constructor(
    private readonly egress: Egress,
    private readonly folders: AllowedFolders,
  ) {}

  async open({ form, value }: Offer): Promise<Source> {
    if (form === 'url') return this.fetch(value);
    if (form === 'path') return this.read(value);
    return { kind: 'base64', stream: Readable.from([decode(value)]) };
  }

  private async fetch(url: string): Promise<Source> {
    const signal = AbortSignal.timeout(FETCH_WITHIN_SECONDS * 1000);
    const headers = { 'user-agent': 'Warren', 'accept-encoding': 'identity' };
    const { status, body } = await this.egress.stream({ url, headers, signal });
    if (status < 300)
      return { kind: 'url', stream: body, filename: unescape(path.posix.basename(new URL(url).pathname)) };
    body.destroy();
    throw new Unusable(`Its URL was answered with the status ${status}.`);
  }

  private async read(given: string): Promise<Source> {
    const real = await this.folders.resolve(given);
    const file = await open(real, READ_FLAGS);
    try {
      if (!(await file.stat()).isFile()) throw new Unusable('Its path is not a file.');
      return { kind: 'path', stream: file.createReadStream(), filename: path.basename(given), path: real };
    } catch (error) {
      await file.close();
      throw error;
    }
  }
}
