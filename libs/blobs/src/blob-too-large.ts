export class BlobTooLarge extends Error {
  override readonly name = 'BlobTooLarge';

  constructor(readonly maxBytes: number) {
    super(`It is larger than the limit of ${maxBytes} bytes.`);
  }
}
