import { Injectable } from '@nestjs/common';
import { Refusal } from '@warren/contracts';
import type { CoreV1Event, Labels, LogQuery, NamedObject, Namespace, V1Pod, V1PodSpec } from '@warren/kube';
import { readSettings, ServiceContext } from '@warren/runtime';
import type { z } from 'zod';
import { Connector } from './connector.ts';
import { reasonOf } from './failures.ts';
import { kinds } from './kinds.ts';
import { clusterSettingsSchema } from './settings.ts';

export type Pod = V1Pod & NamedObject;

export interface LogLine {
  /** An instant in UTC with nine decimals, so that these sort as text. */
  at: string;
  text: string;
}

/** The namespace of apps and add-ons, if this installation has one. To keep objects in it, use `Reconciling`. */
@Injectable()
export class Cluster {
  readonly settings: z.output<typeof clusterSettingsSchema>;
  private connection?: Promise<Namespace>;

  constructor(
    private readonly context: ServiceContext,
    private readonly connector: Connector,
  ) {
    this.settings = readSettings(clusterSettingsSchema, context.env);
  }

  get isThere(): boolean {
    return this.settings.WARREN_APPS_NAMESPACE !== undefined;
  }

  /** The namespace's name. Without a cluster, refuses with `Conflict` and the `advice`. */
  require(advice = ''): string {
    const name = this.settings.WARREN_APPS_NAMESPACE;
    if (name === undefined) throw new Refusal('Conflict', `This Warren has no Kubernetes cluster. ${advice}`.trim());
    return name;
  }

  /** The name by which any pod reaches a Service of the namespace, whatever the cluster's domain. */
  hostOf(service: string): string {
    return `${service}.${this.require()}.svc`;
  }

  /** What every pod's spec starts from. */
  get podDefaults(): Partial<V1PodSpec> {
    const imagePullSecrets = this.settings.WARREN_APPS_PULL_SECRETS.map((name) => ({ name }));
    return { automountServiceAccountToken: false, enableServiceLinks: false, imagePullSecrets };
  }

  /** For whatever the other methods lack. A failure of the Kubernetes API becomes an `Unavailable`. */
  async ask<Answer>(question: (namespace: Namespace) => Promise<Answer>): Promise<Answer> {
    const name = this.require();
    try {
      return await question(await (this.connection ??= this.connector.connect(name, this.context.stopping)));
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal('Unavailable', `The request to Kubernetes failed: ${reasonOf(error)}`);
    }
  }

  pods(labels: Labels): Promise<Pod[]> {
    return this.ask((namespace) => namespace.list<V1Pod>(kinds.pod, { labels }));
  }

  /** Oldest first. Empty for a container that has not started. */
  async logs(pod: string, query: LogQuery): Promise<LogLine[]> {
    const text = await this.ask((namespace) => namespace.logs(pod, query));
    return Array.from(text.matchAll(/(?<=^|\n)([\d:T-]{19})(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d) ([^\n]*)/g), (match) => {
      const [, time = '', decimals = '', zone = '', line = ''] = match;
      const seconds = new Date(time + zone).toISOString().slice(0, 19);
      return { at: `${seconds}.${decimals.padEnd(9, '0')}Z`, text: line.replace(/\r$/, '') };
    });
  }

  /** The messages of the warning events about the object of this name, oldest first. */
  async warnings(name: string): Promise<string[]> {
    const fields = { 'involvedObject.name': name, type: 'Warning' };
    const events = await this.ask((namespace) => namespace.list<CoreV1Event>(kinds.event, { fields }));
    const timeOf = (event: CoreV1Event) => new Date(event.lastTimestamp ?? event.eventTime ?? 0).getTime();
    return events.sort((one, other) => timeOf(one) - timeOf(other)).flatMap(({ message }) => message ?? []);
  }
}
