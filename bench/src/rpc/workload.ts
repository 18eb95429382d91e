import { z } from 'zod';

export const IN_FLIGHT = 64;

export const requestSchema = z.object({ id: z.int(), text: z.string() });
export const replySchema = z.object({ id: z.int(), length: z.int() });
export type Request = z.infer<typeof requestSchema>;

export const TEXT = 'x'.repeat(200);
export const answer = ({ id, text }: Request) => ({ id, length: text.length });

export const durabilitySchema = z.enum(['acknowledged', 'unacknowledged', 'durable']);
export type Durability = z.infer<typeof durabilitySchema>;

export const DURABILITIES: Record<Durability, string> = {
  acknowledged: `transient messages, a classic queue, acks, prefetch ${IN_FLIGHT}`,
  unacknowledged: 'transient messages, a classic queue, no acks, so no prefetch',
  durable: `persistent messages, a quorum queue, acks, prefetch ${IN_FLIGHT}`,
};

export interface Setting {
  url: string;
  /** Starts the name of every queue and exchange. */
  namespace: string;
  durability: Durability;
}

export interface Client {
  call(request: Request): Promise<unknown>;
  close(): Promise<void>;
}

export interface Transport {
  serve(setting: Setting): Promise<void>;
  connect(setting: Setting): Client;
  queues(setting: Setting): string[];
}
