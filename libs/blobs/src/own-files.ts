import { buffer } from 'node:stream/consumers';
import { NIL, v5 } from 'uuid';
import type { Places } from './blobs.ts';
import { labelOf } from './label.ts';
import { Meter } from './meter.ts';
import type { Place } from './reference.ts';
import type { Key } from './stores/store.ts';

/** Its first folder is a word, and so never an organisation's. */
const PATH = /^(?!drafts\/)[a-z]+(?:\/\w[\w.-]*)+$/;

function keyOf(path: string): Key {
  if (!PATH.test(path)) throw new Error(`${path} is not a path for a file.`);
  return { organisationId: NIL, id: v5(path, NIL), path };
}

/** Files that a service keeps under a path of its choice. They belong to no organisation, so no URL leads to one. */
export class OwnFiles {
  constructor(
    private readonly places: Places,
    private readonly unavailable: (error: unknown) => Error,
  ) {}

  /** Replaces any file at that path. Resolves, once it is durable, to where it must be looked for. */
  async put(path: string, bytes: Uint8Array, contentType: string): Promise<Place> {
    const { target } = this.places;
    if (!target) throw new Error('This service has nowhere to keep a file.');
    await this.remove(path);
    const label = labelOf({ filename: path.split('/').at(-1), contentType });
    await this.guarded(target.writer.write(keyOf(path), label, new Meter([bytes])));
    return target.place;
  }

  async read(path: string, place: Place): Promise<Buffer | undefined> {
    const file = await this.guarded(this.places.readerOf(place)?.open(keyOf(path)));
    return this.guarded(file && buffer(file.stream));
  }

  /** Without a `place`, from where `put` would write it now. */
  async remove(path: string, place = this.places.target?.place): Promise<void> {
    await this.guarded(place && this.places.readerOf(place)?.remove(keyOf(path)));
  }

  private async guarded<Result>(work: Promise<Result> | undefined): Promise<Result | undefined> {
    try {
      return await work;
    } catch (error) {
      throw this.unavailable(error);
    }
  }
}
