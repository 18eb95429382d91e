import { createHash } from 'node:crypto';
import { stringifyJson } from '@warren/contracts';
import { BSON, type Collection, type Document, MongoBulkWriteError, MongoServerError, ObjectId } from 'mongodb';
import type { EffectContext } from '../../node-type.ts';
import { fromBson } from './extended-json.ts';
import { DUPLICATE_KEY } from './failures.ts';

/** The same on every attempt of a step. It starts with a time, as other ObjectIds do, so that they sort together. */
function idAt(index: number, { idempotencyKey, caller }: EffectContext): ObjectId {
  const id = Buffer.alloc(12);
  id.writeUInt32BE(Math.floor(Date.parse(caller.origin.at) / 1000));
  const first = createHash('sha256').update(idempotencyKey).digest().readBigUInt64BE();
  id.writeBigUInt64BE(BigInt.asUintN(64, first + BigInt(index)), 4);
  return new ObjectId(id);
}

const textOf = (value: unknown) =>
  stringifyJson(fromBson(BSON.deserialize(BSON.serialize({ value }), { useBigInt64: true })));

/** Inserts the documents that an earlier attempt of the step has not, and gives the ids of all. */
export async function insertOnce(
  collection: Collection,
  given: Document[],
  context: EffectContext,
): Promise<unknown[]> {
  const documents = given.map((fields, at): Document => ({ _id: idAt(at, context), ...fields }));

  /** An `_id` that the author chose may be another run's, so it counts only after a crash, and with the same content. */
  async function isFromEarlierAttempt(index: number): Promise<boolean> {
    const hasOwnId = '_id' in (given[index] ?? {});
    if (hasOwnId && !context.isResumed) return false;
    const stored = await collection.findOne(
      { _id: { $eq: documents[index]?._id as ObjectId } },
      { readPreference: 'primary' },
    );
    return stored !== null && (!hasOwnId || textOf(stored) === textOf(documents[index]));
  }

  try {
    if (documents.length > 0) await collection.insertMany(documents, { ordered: false });
  } catch (error) {
    const refused = error instanceof MongoBulkWriteError ? [error.writeErrors].flat() : [];
    if (refused.length === 0) throw error;
    for (const { code, index, errmsg } of refused) {
      if (code === DUPLICATE_KEY && (await isFromEarlierAttempt(index))) continue;
      throw new MongoServerError({ code, message: errmsg });
    }
  }
  return documents.map(({ _id }) => _id as unknown);
}
