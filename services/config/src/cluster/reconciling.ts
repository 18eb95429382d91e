import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import { type Kind, type NamedObject, type Namespace, type Owner, Reconciler } from '@warren/kube';
import { LOGGER, type Logger, ServiceContext } from '@warren/runtime';
import { Gauge, Registry } from 'prom-client';
import { Cluster } from './cluster.ts';
import { reasonOf } from './failures.ts';
import { COMPONENT_LABEL, kinds } from './kinds.ts';

/** The objects that one feature keeps in the cluster. */
export interface Component {
  /** Its objects get this as their `COMPONENT_LABEL`. Pod templates must set that themselves. */
  name: 'app' | 'addon';
  /** Applied in this order. What is of these kinds and no longer wanted is deleted. */
  kinds: Kind[];
  /** All that should exist now. If it throws, nothing is changed. */
  wanted(): Promise<NamedObject[]>;
  /**
   * Runs after each pass, with what the API server refused, by the object's name. Resolves to `true` to have the next
   * pass soon, as during a rollout.
   */
  observe?(refused: Map<string, string>): Promise<boolean>;
}

const LOOK_EVERY_MS = 50;
const PASS_EVERY_MS = { busy: 1000, idle: 5000 };

/**
 * Keeps each component's objects as they should be. Each pass reads everything anew, so it also heals edits and lost
 * changes. An object is never deleted to be made again, and a volume's claim is never pruned.
 */
@Injectable()
export class Reconciling implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly components: Component[] = [];
  private readonly reconcilers = new Map<string, Reconciler>();
  private readonly failing: Gauge<'component'>;
  private passes?: Repeating;
  private dueAt = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly store: EventStore,
    private readonly context: ServiceContext,
    registry: Registry,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.failing = new Gauge({
      name: 'warren_reconcile_failures',
      help: "What went wrong in the last pass over apps' or add-ons' objects: one for each, or one for the whole pass.",
      labelNames: ['component'],
      registers: [registry],
    });
  }

  /** Call it from `onModuleInit`. Without a cluster, the component is never asked. */
  keep(component: Component): void {
    this.components.push(component);
  }

  /** Brings the next pass forward. Call it after a commit. */
  poke(): void {
    this.dueAt = 0;
  }

  onApplicationBootstrap(): void {
    if (!this.cluster.isThere) return;
    this.passes = repeat(
      LOOK_EVERY_MS,
      async () => {
        if (performance.now() < this.dueAt || this.context.stopping.aborted) return;
        this.dueAt = performance.now() + PASS_EVERY_MS.idle;
        // Replicas take turns, or a slow one could apply a revision that another has just replaced.
        await this.store.transaction(async (transaction) => {
          await transaction.lock('cluster');
          for (const component of this.components) await this.attend(component);
        });
      },
      (err) => this.logger.warn({ err }, 'Could not reconcile apps and add-ons'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.passes?.stop();
  }

  private async attend(component: Component): Promise<void> {
    const labels = { component: component.name };
    try {
      const refused = await this.cluster.ask((namespace) => this.pass(namespace, component));
      this.failing.set(labels, refused.size);
      for (const [object, reason] of refused) this.logger.warn({ object, reason }, 'Could not reconcile an object');
      if (await component.observe?.(refused)) this.dueAt = Math.min(this.dueAt, performance.now() + PASS_EVERY_MS.busy);
    } catch (err) {
      this.failing.set(labels, 1);
      this.logger.warn({ err, ...labels }, 'Could not reconcile a component');
    }
  }

  private async pass(namespace: Namespace, component: Component): Promise<Map<string, string>> {
    const owner = await this.owner(namespace);
    // Read once for all kinds. That is safe, since no other replica applies anything until this turn ends.
    const wanted = await component.wanted();
    const refused = new Map<string, string>();
    for (const kind of component.kinds) {
      const objects = wanted.filter((object) => object.kind === kind.kind);
      const failures = await this.reconcilerOf(namespace, component, kind).pass(owner, () => Promise.resolve(objects));
      for (const [name, error] of failures) refused.set(name, reasonOf(error));
    }
    return refused;
  }

  /** The chart's ConfigMap owns the objects, so they go when the chart does. */
  private async owner(namespace: Namespace): Promise<Owner> {
    const name = this.cluster.settings.WARREN_APPS_CONFIGMAP;
    const { metadata } = await namespace.read(kinds.configMap, name);
    return { ...kinds.configMap, name, uid: metadata?.uid ?? '' };
  }

  private reconcilerOf(namespace: Namespace, { name }: Component, kind: Kind): Reconciler {
    const key = `${name}/${kind.kind}`;
    const options = { labels: { [COMPONENT_LABEL]: name }, keepsAdditions: true };
    const reconciler = this.reconcilers.get(key) ?? new Reconciler(namespace, kind, 'warren-config', options);
    this.reconcilers.set(key, reconciler);
    return reconciler;
  }
}
