import { BlobTooLarge } from '@warren/blobs';
import { type InputType, inputTypes, type Json, type JsonObject, type MultiModalConfig } from '@warren/contracts';
import { rejectInput, rejectOpenly } from '../../deliveries/rejection.ts';
import type { FilePart } from '../../http/multipart.ts';
import type { Uploads } from '../../http/uploads.ts';
import { identify } from './media-type.ts';
import { isItemField, type Offer, offersIn } from './offers.ts';
import { rejectSource, type Source, type Sources } from './sources.ts';

export const MEGABYTE = 1024 * 1024;

interface Item extends JsonObject {
  type: InputType;
  content: string;
  url: string | null;
  path: string | null;
  metadata: JsonObject;
}

/** The items of one call, in the order in which they come. Media go to the blob store as they are read. */
export class Input {
  private readonly items: Item[] = [];
  private readonly otherFields = new Map<string, Json>();

  constructor(
    private readonly config: MultiModalConfig,
    private readonly sources: Sources,
    private readonly uploads: Uploads,
  ) {}

  /** Checks the form and the number of all their items before it fetches the first. */
  async addFields(fields: [string, Json][]): Promise<void> {
    const offers: Offer[] = [];
    for (const [name, value] of fields) {
      if (isItemField(name)) offers.push(...offersIn(name, value, this.config.maxItems));
      else this.otherFields.set(name, value);
    }
    this.requireRoomFor(offers.length);
    for (const offer of offers) {
      if (offer.form === 'text') this.addText(offer);
      else await this.addMedia(offer, () => this.sources.open(offer));
    }
  }

  addUpload({ name, filename, stream }: FilePart): Promise<void> {
    return this.addMedia({ field: name }, () => ({ kind: 'upload', stream, filename }));
  }

  /** The same for two calls that bring the same, although their blobs differ. */
  fingerprint(): Json {
    const items = this.items.map(({ type, content, metadata }) => [type === 'text' ? content : null, metadata]);
    return [items, [...this.otherFields]];
  }

  output(): JsonObject {
    const { items } = this;
    if (items.length === 0) {
      throw rejectInput([
        { field: 'items', message: `There is no input. Send items, ${inputTypes.join(', ')}, or upload a file.` },
      ]);
    }
    const ofType = (wanted: InputType) => items.filter(({ type }) => type === wanted);
    return {
      items,
      inputSummary: {
        ...Object.fromEntries(inputTypes.map((type) => [type, ofType(type).length])),
        total: items.length,
      },
      textContent: ofType('text')
        .map(({ content }) => content)
        .join('\n'),
      mediaItems: items.filter(({ type }) => type !== 'text'),
      fields: Object.fromEntries(this.otherFields),
    };
  }

  private addText({ field, value, metadata }: Offer): void {
    this.requireAccepted(field, 'text', 'text');
    const size = Buffer.byteLength(value);
    this.items.push({ type: 'text', content: value, url: null, path: null, metadata: { ...metadata, size } });
  }

  private async addMedia(offer: Omit<Offer, 'form' | 'value'>, open: () => Source | Promise<Source>): Promise<void> {
    let source: Source | undefined;
    try {
      source = await open();
      await this.store(offer, source);
    } catch (error) {
      if (!(error instanceof BlobTooLarge)) throw rejectSource(offer.field, error);
      const limit = `the trigger's maxFileSize of ${this.config.maxFileSize} MB`;
      throw rejectOpenly(413, 'TooLarge', `${offer.field}: It is larger than ${limit}.`);
    } finally {
      source?.stream.destroy();
    }
  }

  private async store(offer: Omit<Offer, 'form' | 'value'>, source: Source): Promise<void> {
    const { type, contentType, extension = 'bin', isEmpty, bytes } = await identify(source.stream);
    // That is how a browser sends a file input that was left empty.
    if (isEmpty && source.kind === 'upload' && !source.filename) return;
    this.requireRoomFor(1);
    this.requireAccepted(offer.field, type, `${type} (${contentType})`);
    const filename = [offer.filename, source.filename].find(Boolean) ?? `${type}.${extension}`;
    const maxBytes = Math.floor(this.config.maxFileSize * MEGABYTE);
    const { url, ...found } = await this.uploads.put(bytes, { filename, contentType, maxBytes });
    const metadata = { ...offer.metadata, ...found, source: source.kind };
    this.items.push({ type, content: url, url, path: source.path ?? null, metadata });
  }

  private requireRoomFor(more: number): void {
    const { maxItems } = this.config;
    if (this.items.length + more <= maxItems) return;
    throw rejectOpenly(413, 'TooLarge', `There are more items than the trigger's maxItems of ${maxItems}.`);
  }

  private requireAccepted(field: string, type: InputType, described: string): void {
    const { acceptedTypes } = this.config;
    if (acceptedTypes.includes(type)) return;
    const reason = `${field}: Its type is ${described}, and the trigger's acceptedTypes are ${acceptedTypes.join(', ')}.`;
    throw rejectOpenly(415, 'InvalidInput', reason);
  }
}
