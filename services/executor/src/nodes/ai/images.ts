import { buffer } from 'node:stream/consumers';
import { BLOBS_PATH, type ChatMessage, type ContentPart, isJsonObject, withShorthand } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../../steps/step-failure.ts';
import type { EffectContext } from '../node-type.ts';

const MOST_IMAGES = 50;
/** As base64, this much still fits in one message on the bus. */
const MOST_IMAGE_BYTES = 10 * 1024 * 1024;

const urlSchema = withShorthand(
  { otherForm: z.looseObject({ url: z.string() }) },
  (given) => (isJsonObject(given) ? given.url : given),
  z.string().regex(/^(?:https?:\/\/|data:)/i, "Must be a stored file, or an image's http, https or data URL."),
);

/** A trigger's file or media item is taken as it is. */
export const imagesSchema = withShorthand(
  { takesOne: true },
  (given) => [given].flat(2).filter((item) => item !== null),
  z.array(urlSchema).max(MOST_IMAGES, `Must not be more than the limit of ${MOST_IMAGES} images.`),
).default([]);

/** No provider could fetch a stored file, so its bytes go in place of its URL. */
export async function withStoredImages(messages: ChatMessage[], context: EffectContext): Promise<ChatMessage[]> {
  let totalBytes = 0;

  async function inline(part: ContentPart): Promise<ContentPart> {
    if (!part.image_url?.url.includes(`${BLOBS_PATH}/`)) return part;
    const file = await context.openFile(part.image_url.url);
    if (!file) throw new StepFailure('InvalidSetting', 'An image is not a file that your organisation has stored.');
    const { stream, size, contentType } = file;
    try {
      totalBytes += size;
      if (totalBytes > MOST_IMAGE_BYTES)
        throw new StepFailure('LimitExceeded', `The images are larger than the limit of ${MOST_IMAGE_BYTES} bytes.`);
      if (!contentType.startsWith('image/'))
        throw new StepFailure('InvalidSetting', `A stored file is of type ${contentType}, and so is not an image.`);
      const url = `data:${contentType};base64,${(await buffer(stream)).toString('base64')}`;
      return { ...part, image_url: { ...part.image_url, url } };
    } finally {
      stream.destroy();
    }
  }

  return Array.fromAsync(messages, async (message) =>
    Array.isArray(message.content) ? { ...message, content: await Array.fromAsync(message.content, inline) } : message,
  );
}
