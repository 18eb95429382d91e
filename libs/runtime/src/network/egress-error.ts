/** A request that was not made, or not finished, by Warren's own choice. Trying again will not help. */
export class EgressError extends Error {
  override readonly name = 'EgressError';

  constructor(
    readonly code: 'EgressRefused' | 'InvalidUrl' | 'TooManyRedirects' | 'ResponseTooLarge',
    message: string,
  ) {
    super(message);
  }
}
