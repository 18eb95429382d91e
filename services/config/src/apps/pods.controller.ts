import { Controller } from '@nestjs/common';
import { type Actor, type AppPod, listAppPods, readAppLogs, Refusal, requireScope } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Cluster, isPodReady, type LogLine, podProblem } from '../cluster/index.ts';
import { requireApp } from './app-stream.ts';
import { AppVault } from './app-vault.ts';
import { outputMask } from './output-mask.ts';
import { inSnapshot } from './snapshot.ts';
import { APP_CONTAINER, labelsOf, revisionOf } from './workload/objects.ts';

/** Well within what one message holds, even if JSON escapes much of it. */
const LOG_CHARACTERS = 2_000_000;

/** As `LogLine` has it, so that the two compare as text. */
const withNineDecimals = (instant: string) =>
  `${new Date(instant).toISOString().slice(0, 19)}.${(/\.(\d{1,9})/.exec(instant)?.[1] ?? '').padEnd(9, '0')}Z`;

function newestThatFit<Line extends LogLine>(lines: Line[]): Line[] {
  let room = LOG_CHARACTERS;
  return lines.slice(lines.findLastIndex(({ text }) => (room -= text.length) < 0) + 1);
}

@Controller()
export class PodsController {
  constructor(
    private readonly store: EventStore,
    private readonly vault: AppVault,
    private readonly cluster: Cluster,
  ) {}

  @Rpc(listAppPods)
  async list({ actor, app }: RequestOf<typeof listAppPods>) {
    const { pods, mask } = await this.podsOf(actor, app);
    const items = pods
      .filter(({ metadata }) => !metadata.deletionTimestamp)
      .map((pod): AppPod => {
        const { name, creationTimestamp } = pod.metadata;
        const problem = podProblem(pod)?.message;
        return {
          name,
          revision: revisionOf(pod),
          ready: isPodReady(pod),
          restarts: pod.status?.containerStatuses?.[0]?.restartCount ?? 0,
          problem: problem === undefined ? null : mask(problem),
          createdAt: creationTimestamp ? new Date(creationTimestamp).toISOString() : null,
        };
      });
    return { items: items.sort((one, other) => other.revision - one.revision), next: null };
  }

  @Rpc(readAppLogs)
  async logs({ actor, app, revision, tail, since }: RequestOf<typeof readAppLogs>) {
    const { isDeployed, pods, mask } = await this.podsOf(actor, app);
    if (!isDeployed) throw new Refusal('Conflict', 'This app is not deployed. A local run prints to its own terminal.');
    const after = since === undefined ? '' : withNineDecimals(since);
    const byPod = await Promise.all(
      pods
        .filter((pod) => revision === undefined || revisionOf(pod) === revision)
        .map(async ({ metadata: { name } }) => {
          const lines = await this.cluster.logs(name, { container: APP_CONTAINER, tailLines: tail });
          return lines.filter(({ at }) => at > after).map((line) => ({ ...line, pod: name }));
        }),
    );
    const lines = byPod.flat().sort((one, other) => Number(one.at > other.at) - Number(one.at < other.at));
    return { lines: newestThatFit(lines.slice(-tail).map((line) => ({ ...line, text: mask(line.text) }))) };
  }

  private async podsOf(actor: Actor, reference: string) {
    requireScope(actor, 'apps:read');
    const { app, releases } = await inSnapshot(this.store, async (manager) => {
      const found = await requireApp(manager, actor.organisationId, reference);
      return { app: found, releases: await this.vault.releases(manager, found, found.revisions) };
    });
    const isDeployed = app.revisions.length > 0;
    const pods = isDeployed ? await this.cluster.pods(labelsOf(app)) : [];
    // A pod that outlasts its revision for a moment has secrets that could no longer be masked.
    const known = pods.filter((pod) => releases.has(revisionOf(pod)));
    return { isDeployed, pods: known, mask: outputMask(releases.values()) };
  }
}
