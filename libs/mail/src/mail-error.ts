type Code =
  | 'InvalidUrl'
  | 'InvalidAddress'
  | 'EgressRefused'
  | 'ConnectionError'
  | 'TlsError'
  | 'AuthenticationFailed'
  | 'MailRefused'
  | 'AttachmentUnreadable';

/** Why a mail was not sent. Its message holds no credential. */
export class MailError extends Error {
  override readonly name = 'MailError';

  constructor(
    readonly code: Code,
    message: string,
    /** Whether another attempt could end differently. */
    readonly retryable = false,
  ) {
    super(message);
  }
}
