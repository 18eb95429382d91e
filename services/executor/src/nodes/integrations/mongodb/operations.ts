import { isJsonObject, type Json, type JsonObject } from '@warren/contracts';
import { BSON, type Collection, type Document } from 'mongodb';
import { StepFailure } from '../../../steps/step-failure.ts';
import type { EffectContext } from '../../node-type.ts';
import { textOf } from '../../setting-schemas.ts';
import { integrationLimits } from '../limits.ts';
import type { Operation } from './client.ts';
import { fromBson, toBson } from './extended-json.ts';
import * as inert from './inert-values.ts';
import { insertOnce } from './insert.ts';
import { Part } from './part.ts';
import type { Settings } from './settings.ts';

async function collect(cursor: AsyncIterable<Document>): Promise<{ documents: Json[]; count: number }> {
  const { resultRows, resultBytes } = integrationLimits;
  const documents: Json[] = [];
  let bytes = 0;
  for await (const document of cursor) {
    bytes += BSON.calculateObjectSize(document);
    if (bytes > resultBytes)
      throw new StepFailure('LimitExceeded', `The result is larger than the limit of ${resultBytes} bytes.`);
    if (documents.length === resultRows) {
      throw new StepFailure('LimitExceeded', `The result has more documents than the limit of ${resultRows}.`);
    }
    documents.push(fromBson(document));
  }
  return { documents, count: documents.length };
}

const repeatable = (run: (collection: Collection) => Promise<JsonObject>): Operation => ({ isRepeatable: true, run });
const once = (run: (collection: Collection) => Promise<JsonObject>): Operation => ({ isRepeatable: false, run });

/** Checks and converts the settings before any connection is made. */
export function prepareOperation(settings: Settings, context: EffectContext): Operation {
  function read(name: keyof Settings, guard: (part: Part) => Json = ({ value }) => value): Document | undefined {
    const value = settings[name];
    return value === undefined
      ? undefined
      : (toBson(guard(new Part(value, context.written[name], [name])), [name]) as Document);
  }
  const { operation, skip, limit, upsert } = settings;
  const filter = read('filter', inert.filter) ?? {};
  const view = { projection: read('projection', inert.plain), sort: read('sort', inert.plain), skip };

  switch (operation) {
    case 'find':
      return repeatable((collection) => collect(collection.find(filter, { ...view, limit })));
    case 'findOne':
      return repeatable(async (collection) => {
        const { documents } = await collect(collection.find(filter, { ...view, limit: 1 }));
        return { document: documents[0] ?? null };
      });
    case 'count':
      return repeatable(async (collection) => ({ count: fromBson(await collection.countDocuments(filter)) }));
    case 'aggregate': {
      const stages = read('pipeline', inert.pipeline) as Document[];
      return (stages.some((stage) => '$merge' in stage) ? once : repeatable)((collection) =>
        collect(collection.aggregate(stages)),
      );
    }
    case 'insertOne': {
      const document = read('document') ?? {};
      return repeatable(async (collection) => {
        const insertedId = fromBson((await insertOnce(collection, [document], context))[0]);
        return { insertedId, id: textOf((isJsonObject(insertedId) ? insertedId.$oid : undefined) ?? insertedId) };
      });
    }
    case 'insertMany': {
      const documents = read('documents') as Document[];
      return repeatable(async (collection) => ({
        insertedIds: fromBson(await insertOnce(collection, documents, context)),
        insertedCount: documents.length,
      }));
    }
    case 'updateOne':
    case 'updateMany': {
      const update = read('update', inert.update) ?? {};
      return once(async (collection) => {
        const { matchedCount, modifiedCount, upsertedId } = await collection[operation](filter, update, { upsert });
        return fromBson({ matchedCount, modifiedCount, upsertedId }) as JsonObject;
      });
    }
    case 'deleteOne':
    case 'deleteMany':
      return once(async (collection) => ({
        deletedCount: fromBson((await collection[operation](filter)).deletedCount),
      }));
  }
}
