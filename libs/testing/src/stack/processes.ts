import path from 'node:path';
import { type ServiceName, serviceNames } from '@warren/contracts';
import { freePort } from '../ports.ts';
import { WarrenProcess } from './warren-process.ts';

export interface Layout {
  /** `warren start` on the in-process bus, or a `warren serve` for each service on RabbitMQ. */
  arrangement: 'one-process' | 'separate';
  replicas?: Partial<Record<ServiceName, number>>;
}

/** The processes of a stack, by the service that they run. */
export class Processes {
  private constructor(private readonly byService: Map<ServiceName, WarrenProcess[]>) {}

  /** Gives each its port, and starts none. */
  static async plan({ arrangement, replicas }: Layout, env: NodeJS.ProcessEnv, logFolder: string): Promise<Processes> {
    async function processOf(...args: string[]): Promise<WarrenProcess> {
      const PORT = String(await freePort());
      return new WarrenProcess(args, { ...env, PORT }, path.join(logFolder, `${PORT}.log`));
    }
    if (arrangement === 'one-process' && replicas) throw new Error("Replicas need the arrangement 'separate'.");
    const shared = arrangement === 'one-process' ? [await processOf('start', '--json')] : undefined;
    const byService = new Map<ServiceName, WarrenProcess[]>();
    for (const name of serviceNames) {
      const length = replicas?.[name] ?? 1;
      byService.set(name, shared ?? (await Array.fromAsync({ length }, () => processOf('serve', name))));
    }
    return new Processes(byService);
  }

  select(service?: ServiceName, replica?: number): WarrenProcess[] {
    if (!service) return [...new Set([...this.byService.values()].flat())];
    return replica === undefined ? (this.byService.get(service) ?? []) : [this.replica(service, replica)];
  }

  replica(service: ServiceName, replica: number): WarrenProcess {
    const found = this.select(service)[replica];
    if (!found) throw new Error(`${service} has no replica ${replica}. They count from 0.`);
    return found;
  }

  async kill(service?: ServiceName, replica?: number): Promise<void> {
    await Promise.all(this.select(service, replica).map((each) => each.kill()));
  }

  async restart(service?: ServiceName, replica?: number): Promise<void> {
    await this.kill(service, replica);
    const chosen = this.select(service, replica);
    for (const each of chosen) each.spawn();
    // While a test keeps one service down, those that need it cannot be ready.
    const isWhole = serviceNames.every((name) => this.select(name).some(({ isRunning }) => isRunning));
    await Promise.all(chosen.map((each) => each.ready(isWhole ? [] : serviceNames)));
  }
}
