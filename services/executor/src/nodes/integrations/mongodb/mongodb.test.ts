import { randomUUID } from 'node:crypto';
import { describeWithFerretDb, startFerretDb } from '@warren/testing/peers/ferretdb';
import { startExecutor } from '../../../test-support/executor.ts';
import { addonAt, failureOf, perform } from '../test-support/perform.ts';
import { mongodbNode } from './mongodb.ts';

describeWithFerretDb('the mongodb node', () => {
  let executor;
  let peer;
  let collection;
  const people = [
    { _id: 1, name: 'Ann', age: 30, token: 'a' },
    { _id: 2, name: 'Bo', age: 40, token: 'b' },
    { _id: 3, name: 'C.', age: 50 },
  ];
  const base = () => ({ url: `${peer.url}/shop`, collection });
  const mongo = (operation, settings = {}, context = {}) =>
    perform(mongodbNode, { ...base(), operation, ...settings }, context);
  const node = (id, operation, settings) => ({ id, type: 'mongodb', config: { ...base(), operation, ...settings } });
  const step = async (operation, settings, input) =>
    (await executor.run([node('db', operation, settings)], input)).nodes.db;
  const all = async () => (await mongo('find', { sort: { _id: 1 } })).documents;

  beforeAll(async () => {
    [executor, peer] = await Promise.all([startExecutor(), startFerretDb()]);
  });
  beforeEach(async () => {
    collection = `c${randomUUID()}`;
    await mongo('insertMany', { documents: people });
  });
  afterAll(async () => {
    await executor.stop();
    await peer.stop();
  });

  it('reads', async () => {
    const view = { filter: { age: { $gte: 40 } }, projection: { name: 1, _id: 0 }, sort: { age: -1 } };
    expect(await mongo('find', { ...view, skip: 1, limit: 5 })).toEqual({ documents: [{ name: 'Bo' }], count: 1 });
    expect(await mongo('findOne', view)).toEqual({ document: { name: 'C.' } });
    expect(await mongo('findOne', { filter: { age: 1 } })).toEqual({ document: null });
    expect(await mongo('count', { filter: view.filter })).toEqual({ count: 2 });
    const pipeline = [
      { $match: { age: { $lt: '{{ trigger.age }}' } } },
      { $group: { _id: null, sum: { $sum: '$age' } } },
    ];
    expect((await step('aggregate', { pipeline }, { age: 50 })).output.documents).toEqual([{ _id: null, sum: 70 }]);
  });

  it('takes an add-on in place of a URL', async () => {
    executor.addons.Shop = addonAt('mongodb', base().url);
    const run = await executor.run([
      { id: 'db', type: 'mongodb', config: { addon: 'Shop', collection, operation: 'count' } },
    ]);
    expect(run.nodes.db.output).toEqual({ count: 3 });
  });

  it('writes', async () => {
    const changed = (count, upsertedId = null) => ({ matchedCount: count, modifiedCount: count, upsertedId });
    expect(await mongo('updateMany', { update: { $inc: { age: 1 } }, allowEmptyFilter: true })).toEqual(changed(3));
    expect(await mongo('updateOne', { filter: { _id: 1 }, update: { name: 'Al' } })).toEqual(changed(1));
    expect(await mongo('updateOne', { filter: { _id: 4 }, update: { age: 9 }, upsert: true })).toEqual(changed(0, 4));
    expect(await mongo('deleteOne', { filter: { age: { $lt: 10 } } })).toEqual({ deletedCount: 1 });
    expect(await mongo('deleteMany', { filter: { age: { $gt: 40 } } })).toEqual({ deletedCount: 2 });
    expect(await all()).toEqual([{ _id: 1, name: 'Al', age: 31, token: 'a' }]);
  });

  it('carries ObjectIds, dates and 64-bit integers from step to step', async () => {
    const document = { big: 9007199254740993n, at: { $date: '2024-02-29T01:02:03.004Z' }, text: 'x\0$y', price: 1.5 };
    const filter = { _id: '{{ saved.insertedId }}', big: { $type: 'long' }, at: { $gt: { $date: '2024-01-01' } } };
    const { nodes } = await executor.run(
      [
        node('saved', 'insertOne', { document: '{{ trigger }}' }),
        node('found', 'findOne', { filter }),
        node('again', 'count', { filter: { $and: ['{{ found.document }}', { _id: { $oid: '{{ saved.id }}' } }] } }),
      ],
      document,
    );
    expect(nodes.found.output.document).toEqual({ _id: { $oid: nodes.saved.output.id }, ...document });
    expect(nodes.again.output).toEqual({ count: 1 });
  });

  it.each([
    [{ token: '{{ trigger.value }}' }, { $ne: null }],
    [{ token: '{{ trigger.value }}' }, null],
    [{ name: { $regex: '^{{ trigger.value }}' } }, '.'],
    ['{{ trigger.value }}', { token: { $gt: '' } }],
    ['{{ trigger.value }}', { missing: null }],
  ])('deletes nothing for the filter %j with %j', async (filter, value) => {
    expect((await step('deleteMany', { filter }, { value })).output).toEqual({ deletedCount: 0 });
  });

  it.each([
    ['{{ trigger.value }}', {}],
    ['{{ trigger.value }}', null],
    ['{{ trigger.value | raw }}', {}],
    ['{{ trigger.value }}', { $nor: [{ age: 0 }] }],
    [{ $or: ['{{ trigger.value }}'] }, {}],
  ])('refuses the filter %j with %j', async (filter, value) => {
    expect((await step('deleteMany', { filter }, { value })).error.code).toBe('InvalidSetting');
    expect(await all()).toEqual(people);
  });

  it('takes operators from a value that is marked raw', async () => {
    const { output } = await step('count', { filter: '{{ trigger | raw }}' }, { age: { $gt: 30 } });
    expect(output).toEqual({ count: 2 });
  });

  it('refuses to deploy a write without a filter, or a setting of another operation', async () => {
    await expect(executor.deploy([node('db', 'deleteMany', {})])).rejects.toThrow(/matches every document/);
    await expect(executor.deploy([node('db', 'deleteMany', { filter: { a: 1 }, limit: 1 })])).rejects.toThrow(
      /no such setting/,
    );
  });

  it('inserts once, however often a step is repeated', async () => {
    const documents = [{ n: 1 }, { n: 1 }, { n: 2, _id: 'own' }];
    const attempt = { idempotencyKey: randomUUID() };
    await mongo('insertMany', { documents: documents.slice(0, 1) }, attempt);
    const first = await mongo('insertMany', { documents }, attempt);
    expect(await mongo('insertMany', { documents }, { ...attempt, isResumed: true })).toEqual(first);
    expect(await mongo('count')).toEqual({ count: people.length + 3 });
  });

  it("does not take another run's document for its own", async () => {
    const duplicate = { code: 'DuplicateKey', retryable: false };
    expect(await failureOf(mongo('insertOne', { document: people[0] }))).toMatchObject(duplicate);
    expect(await failureOf(mongo('insertOne', { document: { _id: 1 } }, { isResumed: true }))).toMatchObject(duplicate);
  });

  it('names what is wrong with a query or a value', async () => {
    const reasonOf = async (...given) =>
      Object.values(await failureOf(mongo(...given)))
        .slice(0, 3)
        .join(' ');
    expect(await reasonOf('find', { filter: { a: { $nope: 1 } } })).toMatch(/^QueryError .*\$nope.* false$/);
    expect(await reasonOf('find', { filter: { _id: { $oid: 'x' } } })).toMatch(/^InvalidSetting .*24 hexadecimal/);
    expect(await reasonOf('insertOne', { document: { at: { $date: 'soon' } } })).toMatch(/^InvalidSetting .*a date/);
    expect(await reasonOf('insertOne', { document: { 'a\0': 1 } })).toMatch(/^InvalidSetting .*null bytes/);
    expect(await reasonOf('insertOne', { document: { a: '\ud83d' } })).toMatch(/^InvalidSetting .*surrogate/);
  });

  it('stops at the limit of a result', async () => {
    for (let n = 0; n < 3; n++) await mongo('insertOne', { document: { text: 'x'.repeat(3_600_000) } });
    expect(await failureOf(mongo('find'))).toMatchObject({ code: 'LimitExceeded' });
  });
});
