import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Refusal } from '@warren/contracts';

/** One of OWASP's equivalent settings for scrypt. It takes 16 MiB, which a small pod can spare. */
const COST = 'scrypt:16384:8:5';
const HASH_BYTES = 32;
const MAX_WAITING = 32;

export interface PasswordHash {
  /** The function, its cost and the salt, so that a later release can raise the cost and still read this. */
  recipe: string;
  hash: Buffer;
}

const newRecipe = () => `${COST}:${randomBytes(16).toString('hex')}`;

let turn: Promise<unknown> = Promise.resolve();
let waiting = 0;

/** One at a time, so that a flood of guesses leaves the thread pool and the other cores to the rest of Warren. */
function derive(password: string, recipe: string): Promise<Buffer> {
  if (waiting >= MAX_WAITING) throw new Refusal('Unavailable', 'Too many people are signing in. Try again shortly.');
  const [, N, r, p, salt = ''] = recipe.split(':');
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const work = () =>
    new Promise<Buffer>((resolve, reject) => {
      // Keyboards differ in how they compose an accented letter.
      scrypt(password.normalize('NFKC'), salt, HASH_BYTES, cost, (error, hash) =>
        error ? reject(error) : resolve(hash),
      );
    });
  waiting++;
  const derived = turn.then(work).finally(() => waiting--);
  turn = derived.catch(() => undefined);
  return derived;
}

/**
 * `siblings` are the passwords of the same address, in any organisation. They share a salt, so that one derivation
 * checks them all, and the time that a sign-in takes does not tell how many there are.
 */
export async function hashPassword(password: string, siblings: PasswordHash[]): Promise<PasswordHash> {
  const recipe = siblings.find((sibling) => sibling.recipe.startsWith(`${COST}:`))?.recipe ?? newRecipe();
  return { recipe, hash: await derive(password, recipe) };
}

/** Those of `stored` that the password fits. It takes as long when there are none. */
export async function matching<Stored extends PasswordHash>(password: string, stored: Stored[]): Promise<Stored[]> {
  const recipes = new Set(stored.length > 0 ? stored.map(({ recipe }) => recipe) : [newRecipe()]);
  const matches: Stored[] = [];
  for (const recipe of recipes) {
    const hash = await derive(password, recipe);
    matches.push(...stored.filter((one) => one.recipe === recipe && timingSafeEqual(one.hash, hash)));
  }
  return matches;
}
