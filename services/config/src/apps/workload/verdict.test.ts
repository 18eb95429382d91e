import { verdictOn } from './verdict.ts';

const revision = { number: 2, createdAt: '2027-01-01T00:00:00.000Z' };
const labelled = (number) => ({ labels: { 'warren.dev/revision': String(number) } });
const pod = (status, number = 2) => ({ metadata: { name: 'the-pod', ...labelled(number) }, status });
const container = (fields) => ({ containerStatuses: [{ name: 'app', restartCount: 0, ...fields }] });
const waiting = (reason, message?) => container({ state: { waiting: { reason, message } } });
const crashed = (restartCount, reason = 'Error') =>
  container({
    restartCount,
    state: { waiting: { reason: 'CrashLoopBackOff' } },
    lastState: { terminated: { exitCode: 1, reason } },
  });

const DONE = { replicas: 1, updatedReplicas: 1, availableReplicas: 1 };
const LATE = { conditions: [{ type: 'Progressing', status: 'False', reason: 'ProgressDeadlineExceeded' }] };
const QUOTA = { conditions: [{ type: 'ReplicaFailure', status: 'True', message: 'exceeded quota' }] };
const UNSCHEDULED = { conditions: [{ type: 'PodScheduled', status: 'False', message: 'Insufficient cpu' }] };

function verdict({ status = {}, pods = [], refusal = undefined, seconds = 5, number = 2 }) {
  const deployment = {
    metadata: { generation: 7, ...labelled(number) },
    spec: { replicas: 1, progressDeadlineSeconds: 180 },
    // The one that is available is the earlier revision's.
    status: { observedGeneration: 7, replicas: 2, updatedReplicas: 1, availableReplicas: 1, ...status },
  };
  return verdictOn(revision, { deployment, pods, refusal }, Date.parse(revision.createdAt) + seconds * 1000);
}

it('is live once only its own pods are left, and they are available', () => {
  expect(verdict({ status: DONE })).toEqual({ state: 'live' });
});

it.each([
  ['an earlier pod is left', {}],
  ['the status is of the revision before', { status: { ...DONE, ...LATE, observedGeneration: 6 } }],
  ['the Deployment is of the revision before', { status: DONE, number: 1 }],
  ['a pull has failed once', { pods: [pod(waiting('ErrImagePull'))] }],
  ['it has been restarted once', { pods: [pod(crashed(1))] }],
  ["an earlier revision's pod crashes", { pods: [pod(crashed(9), 1)] }],
  ['a node may yet come', { pods: [pod(UNSCHEDULED)], seconds: 100 }],
  ['a refusal may be by chance', { refusal: 'timed out', status: QUOTA }],
])('is still deploying if %s', (_, sighting) => expect(verdict(sighting)).toEqual({ state: 'deploying' }));

it.each([
  [{ pods: [pod(waiting('ImagePullBackOff', 'not found'))] }, 'ImagePullBackOff: not found'],
  [{ pods: [pod(crashed(2))] }, 'exited with code 1'],
  [{ pods: [pod(crashed(2, 'OOMKilled'))] }, 'ran out of memory'],
  [{ pods: [pod({ ...waiting('PodInitializing'), initContainerStatuses: crashed(2).containerStatuses })] }, 'exited'],
  [{ refusal: 'forbidden', seconds: 20 }, 'did not take it: forbidden'],
  [{ status: QUOTA, seconds: 20 }, 'exceeded quota'],
  [{ status: LATE, pods: [pod(UNSCHEDULED)] }, 'within 180 seconds. No node can take the pod: Insufficient cpu'],
  [{ status: LATE, pods: [pod(container({ state: { running: {} } }))] }, 'It must listen on PORT'],
])('has failed, and says why: %#', (sighting, cause) => {
  expect(verdict(sighting)).toMatchObject({ state: 'failed', cause: expect.stringContaining(cause) });
});
