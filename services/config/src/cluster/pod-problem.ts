import type { V1ContainerStatus, V1Pod } from '@warren/kube';

export interface PodProblem {
  message: string;
  /** Waiting is unlikely to help. */
  isLasting: boolean;
}

const LASTING = /^(?:ImagePullBackOff|InvalidImageName|ErrImageNeverPull|CrashLoopBackOff|CreateContainerError)$/;
const STARTING = /^(?:ContainerCreating|PodInitializing)$/;
/** One crash may be an add-on that is still starting. */
const CRASHES_FORGIVEN = 1;

export const isPodReady = ({ status }: V1Pod): boolean =>
  status?.conditions?.some(({ type, status }) => type === 'Ready' && status === 'True') ?? false;

function containerProblem(
  { name, state, lastState, restartCount }: V1ContainerStatus,
  isInit: boolean,
): PodProblem | undefined {
  if (isInit && state?.terminated?.exitCode === 0) return undefined;
  const { reason = '', message } = state?.waiting ?? {};
  if (reason && reason !== 'CrashLoopBackOff' && !STARTING.test(reason)) {
    return { message: [reason, message].filter(Boolean).join(': '), isLasting: LASTING.test(reason) };
  }
  const ended = state?.terminated ?? lastState?.terminated;
  if (!ended) return undefined;
  const how = ended.reason === 'OOMKilled' ? 'ran out of memory' : `exited with code ${ended.exitCode}`;
  const detail = ended.message?.trim();
  return {
    message: `The container ${name} ${how}${detail ? `: ${detail}` : '.'}`,
    isLasting: restartCount > CRASHES_FORGIVEN,
  };
}

/** Why a pod is not ready, if its status says. The message may quote what its containers wrote. */
export function podProblem(pod: V1Pod): PodProblem | undefined {
  if (isPodReady(pod)) return undefined;
  const { conditions = [], initContainerStatuses = [], containerStatuses = [], phase, message } = pod.status ?? {};
  if (phase === 'Failed' && message) return { message, isLasting: false };
  const unscheduled = conditions.find(({ type, status }) => type === 'PodScheduled' && status === 'False');
  if (unscheduled) return { message: `No node can take the pod: ${unscheduled.message ?? ''}`, isLasting: false };
  return [
    ...initContainerStatuses.map((status) => containerProblem(status, true)),
    ...containerStatuses.map((status) => containerProblem(status, false)),
  ].find(Boolean);
}
