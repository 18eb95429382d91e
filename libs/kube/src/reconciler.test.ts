// The decisions alone. `npm run test:cluster` tries them on a real API server.
import { Reconciler } from './reconciler.ts';

const kind = { apiVersion: 'batch/v1', kind: 'CronJob' };
const owner = { apiVersion: 'v1', kind: 'ConfigMap', name: 'ours', uid: 'our-uid' };
const named = (name, metadata = {}) => ({ ...kind, metadata: { name, ...metadata } });
const ours = (name, metadata = {}) => named(name, { ownerReferences: [owner], resourceVersion: '1', ...metadata });

function setUp(actual, answer = (object) => ours(object.metadata.name), options?) {
  const calls = [];
  const namespace = {
    list: async () => actual,
    async apply(object) {
      calls.push(`apply ${object.metadata.name}`);
      return answer(object);
    },
    remove: async ({ metadata }) => void calls.push(`remove ${metadata.name}`),
  };
  const reconciler = new Reconciler(namespace, kind, 'warren', options);
  const pass = async (...wanted) => {
    const failures = await reconciler.pass(owner, async () => wanted);
    return { calls: calls.splice(0), failed: [...failures.keys()] };
  };
  return pass;
}

it("applies what is wanted and prunes its own, but touches nobody else's, however it is labelled", async () => {
  const labels = { 'app.kubernetes.io/managed-by': 'warren' };
  const otherRelease = { labels, ownerReferences: [{ uid: 'other' }], managedFields: [{ manager: 'warren' }] };
  const orphan = named('orphan', { managedFields: [{ manager: 'warren' }] });
  const pass = setUp([
    ours('old'),
    named('foreign', { labels }),
    named('taken'),
    named('theirs', otherRelease),
    orphan,
  ]);
  expect(await pass(named('taken'), named('theirs'), named('new'), named('orphan'))).toEqual({
    calls: ['apply new', 'apply orphan', 'remove old'],
    failed: ['taken', 'theirs'],
  });
});

it('applies again only when the object or the wish has changed', async () => {
  const actual = [ours('a')];
  const pass = setUp(actual);
  const wished = { ...named('a'), spec: {} };
  const counts = [await pass(named('a')), await pass(named('a')), await pass(wished)];
  actual[0] = ours('a', { resourceVersion: '2' });
  counts.push(await pass(wished));
  expect(counts.map(({ calls }) => calls.length)).toEqual([1, 0, 1, 1]);
});

it.each([
  ['f:spec', ['apply a', 'remove a', 'apply a']],
  ['f:status', ['apply a']],
])('makes an object anew only if someone added to its spec: %s', async (field, calls) => {
  const pass = setUp([ours('a')], () =>
    ours('a', { managedFields: [{ manager: 'kubectl', fieldsV1: { [field]: {} } }] }),
  );
  expect((await pass(named('a'))).calls).toEqual(calls);
});

it('never makes an object anew if it is to keep additions', async () => {
  const added = () => ours('a', { managedFields: [{ manager: 'kubectl', fieldsV1: { 'f:spec': {} } }] });
  const pass = setUp([ours('a')], added, { keepsAdditions: true });
  expect((await pass(named('a'))).calls).toEqual(['apply a']);
});
