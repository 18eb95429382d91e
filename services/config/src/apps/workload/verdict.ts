import type { V1Deployment } from '@warren/kube';
import { isPodReady, type Pod, podProblem } from '../../cluster/index.ts';
import { revisionOf } from './objects.ts';

/** What the cluster shows of one app. */
export interface Sighting {
  deployment: V1Deployment | undefined;
  pods: Pod[];
  /** Why one of its objects could not be applied. */
  refusal: string | undefined;
}

export type Verdict =
  | { state: 'deploying' | 'live' }
  /** `askAbout` is a pod whose events may say more. */
  | { state: 'failed'; cause: string; askAbout?: string };

/** A request may fail once by chance, and a condition may be left over from the revision before. */
const BENEFIT_OF_DOUBT_MS = 15_000;

const staying = (pods: Pod[]) => pods.filter(({ metadata }) => !metadata.deletionTimestamp);

/** How the rollout of the newest revision stands. */
export function verdictOn(
  { number, createdAt }: { number: number; createdAt: string },
  sighting: Sighting,
  now: number,
): Verdict {
  const { deployment, refusal } = sighting;
  const isOverdue = now - Date.parse(createdAt) > BENEFIT_OF_DOUBT_MS;
  const { metadata, spec, status = {} } = deployment ?? {};
  const isCurrent =
    deployment && revisionOf(deployment) === number && status.observedGeneration === metadata?.generation;
  const counts = [status.replicas, status.updatedReplicas, status.availableReplicas];
  if (isCurrent && !refusal && counts.every((count) => count === spec?.replicas)) return { state: 'live' };
  if (refusal && isOverdue) return { state: 'failed', cause: `Kubernetes did not take it: ${refusal}` };
  if (!isCurrent) return { state: 'deploying' };

  const unready = staying(sighting.pods).filter((pod) => revisionOf(pod) === number && !isPodReady(pod));
  const problems = unready.flatMap((pod) => podProblem(pod) ?? []);
  const lasting = problems.find(({ isLasting }) => isLasting);
  if (lasting) return { state: 'failed', cause: lasting.message };
  const unmade = status.conditions?.find((each) => each.type === 'ReplicaFailure' && each.status === 'True');
  if (unmade && isOverdue) return { state: 'failed', cause: `Its pods cannot be made: ${unmade.message ?? ''}` };
  if (!status.conditions?.some(({ reason }) => reason === 'ProgressDeadlineExceeded')) return { state: 'deploying' };

  const late = `It was not ready within ${String(spec?.progressDeadlineSeconds)} seconds.`;
  if (problems[0]) return { state: 'failed', cause: `${late} ${problems[0].message}` };
  return {
    state: 'failed',
    cause: `${late} It must listen on PORT, on every address.`,
    askAbout: unready[0]?.metadata.name,
  };
}

/** Why nothing serves an app that has been live, or `null` if something does. */
export function outageOf({ pods }: Sighting, liveRevision: number): string | null {
  if (staying(pods).some(isPodReady)) return null;
  const problem = staying(pods)
    .filter((pod) => revisionOf(pod) === liveRevision)
    .map(podProblem)
    .find(Boolean);
  return `No pod is ready.${problem ? ` ${problem.message}` : ''}`;
}
