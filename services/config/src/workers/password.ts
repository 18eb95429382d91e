import { createHash, randomBytes } from 'node:crypto';

const SALT_BYTES = 4;

export const HASHING_ALGORITHM = 'rabbit_password_hashing_sha256';

/** Long and random, so a fast hash is enough. */
export const generatePassword = (): string => randomBytes(32).toString('base64url');

/** RabbitMQ's own format, from which a lost user can be made again by someone who does not know the password. */
export function hashPassword(password: string, salt = randomBytes(SALT_BYTES)): string {
  return Buffer.concat([salt, createHash('sha256').update(salt).update(password).digest()]).toString('base64');
}
