import { mapStrings } from '@warren/contracts';
import { filter, pipeline, update } from './inert-values.ts';
import { Part } from './part.ts';

// FerretDB lacks many of these operators, so these tests look at what would be sent.
const X = '{{ x }}';
const sent = (guard, written, x) =>
  guard(
    new Part(
      mapStrings(written, (text) => (text === X ? x : text)),
      written,
      ['setting'],
    ),
  );
const operator = { $ne: null };

it.each([
  [filter, { a: { $not: { $gt: X } } }, operator, { a: { $not: { $gt: operator } } }],
  [filter, { a: { $in: X } }, ['$5', { $oid: 'ab' }], { a: { $in: ['$5', { $oid: 'ab' }] } }],
  [filter, { a: { $elemMatch: { b: X } } }, operator, { a: { $elemMatch: { b: { $eq: operator } } } }],
  [filter, { a: { $regex: X } }, 'a.*', { a: { $regex: 'a\\.\\*' } }],
  [filter, { $expr: { $eq: ['$a', X] } }, '$a', { $expr: { $eq: ['$a', { $literal: '$a' }] } }],
  [update, X, { a: operator }, { $set: { a: operator } }],
  [update, { $push: { a: X } }, { $each: [], $slice: 0 }, { $push: { a: { $each: [{ $each: [], $slice: 0 }] } } }],
  [update, { $pull: { a: X } }, {}, { $pull: { a: { $eq: {} } } }],
  [update, { $pull: { a: { b: X } } }, operator, { $pull: { a: { b: { $eq: operator } } } }],
  [update, [{ $set: { a: X } }], '$password', [{ $set: { a: { $literal: '$password' } } }]],
  [pipeline, [{ $project: { password: X } }], 1, [{ $project: { password: { $literal: 1 } } }]],
  [pipeline, [{ $group: { _id: X } }], ['$$ROOT'], [{ $group: { _id: { $literal: ['$$ROOT'] } } }]],
  [
    pipeline,
    [{ $facet: { f: [{ $match: { a: X } }] } }],
    operator,
    [{ $facet: { f: [{ $match: { a: { $eq: operator } } }] } }],
  ],
  [
    pipeline,
    [{ $lookup: { pipeline: [{ $set: { a: X } }] } }],
    '$b',
    [{ $lookup: { pipeline: [{ $set: { a: { $literal: '$b' } } }] } }],
  ],
  [pipeline, [{ $limit: X }], 5, [{ $limit: 5 }]],
])('%p keeps the value in %j a value: %j', (guard, written, x, expected) => {
  expect(sent(guard, written, x)).toEqual(expected);
});

it.each([
  [filter, { a: { $not: X } }, operator],
  [filter, { a: { $all: X } }, [{ $elemMatch: operator }]],
  [filter, { a: { $in: [X] } }, { $regex: '.' }],
  [filter, { a: { $elemMatch: X } }, operator],
  [filter, { a: { $regex: X } }, ''],
  [filter, { $or: X }, [{ $where: 'true' }]],
  [filter, { $where: X }, 'true'],
  [filter, { $expr: X }, true],
  [update, X, { $unset: { a: 1 } }],
  [update, { $set: X }, { 'role.isAdmin': true }],
  [update, X, [{ $unset: 'a' }]],
  [pipeline, X, [{ $out: 'other' }]],
  [pipeline, [{ $match: X }], {}],
  [pipeline, [{ $sortByCount: X }], '$password'],
  [pipeline, [{ $set: { a: { $function: { body: X } } } }], 'function () {}'],
])('%p refuses %j with %j', (guard, written, x) => {
  expect(() => sent(guard, written, x)).toThrow(/^config\.setting/);
});
