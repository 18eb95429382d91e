import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import type { Place } from '../storage/named.ts';

const KEY_BYTES = 32;
const KEY_ID_BYTES = 8;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export interface MasterKey {
  /** Tells master keys apart, and reveals nothing of them. */
  id: string;
  bytes: Buffer;
}

/** Any text will do. Scrypt makes a passphrase expensive to guess from a stolen database. */
export function deriveMasterKey(text: string): MasterKey {
  const derived = scryptSync(text, 'warren.master-key.v1', KEY_BYTES + KEY_ID_BYTES, { N: 16_384, r: 8, p: 1 });
  return { bytes: derived.subarray(0, KEY_BYTES), id: derived.subarray(KEY_BYTES).toString('hex') };
}

/** A value under a data key of its own, and that key under a master key. */
export interface Envelope extends Place {
  masterKeyId: string;
  wrappedKey: Buffer;
  ciphertext: Buffer;
}
export type Wrapping = Omit<Envelope, 'ciphertext'>;

/** Authenticated with both layers, so that a row copied to another organisation or name does not open. */
const bindingOf = ({ organisationId, name }: Place) => Buffer.from(`${organisationId}/${name}`);

/** Gives the nonce, the encrypted bytes and the tag, in that order. */
function encrypt(key: Buffer, place: Place, plain: Buffer): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(bindingOf(place));
  return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

function decrypt(key: Buffer, place: Place, sealed: Buffer): Buffer | undefined {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(bindingOf(place)).setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    return undefined;
  }
}

function wrap(master: MasterKey, place: Place, dataKey: Buffer): Wrapping {
  const { organisationId, name } = place;
  return { organisationId, name, masterKeyId: master.id, wrappedKey: encrypt(master.bytes, place, dataKey) };
}

export function seal(master: MasterKey, place: Place, value: string): Envelope {
  const dataKey = randomBytes(KEY_BYTES);
  return { ...wrap(master, place, dataKey), ciphertext: encrypt(dataKey, place, Buffer.from(value)) };
}

/** Gives `undefined` for an envelope that has been altered or moved, or is under another master key. */
export function unseal(master: MasterKey, envelope: Envelope): string | undefined {
  const dataKey = decrypt(master.bytes, envelope, envelope.wrappedKey);
  return dataKey && decrypt(dataKey, envelope, envelope.ciphertext)?.toString();
}

/** Moves a data key to another master key. The value is not decrypted. */
export function rewrap(from: MasterKey, to: MasterKey, wrapping: Wrapping): Wrapping | undefined {
  const dataKey = decrypt(from.bytes, wrapping, wrapping.wrappedKey);
  return dataKey && wrap(to, wrapping, dataKey);
}
