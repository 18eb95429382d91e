import { Injectable } from '@nestjs/common';
import { LONGEST_CHAT_HISTORY, type RunReply, stringifyJson } from '@warren/contracts';
import { EventStore, type Transaction } from '@warren/event-store';
import { LessThanOrEqual } from 'typeorm';
import { deliveryStream } from '../../deliveries/delivery-stream.ts';
import { Intake } from '../../deliveries/intake.ts';
import { type Quota, spend } from '../../deliveries/rate-limits.ts';
import { rejectAsTooMany, rejectOpenly } from '../../deliveries/rejection.ts';
import { findHeld, type HeldMessage, outputOf } from './held-message.ts';
import { historyEntry, readHistory, spokenIn } from './history.ts';
import { type Turn, turns } from './turns.ts';

const MOST_OPEN_TURNS = 100;
/** Leaves room for the history, so that a message which was accepted can always start. */
const MOST_MESSAGE_BYTES = 5 * 1024 * 1024;
/** A notice normally brings the reply before then. */
const FIRST_ASK = () => `now() + interval '500 milliseconds'`;

export interface Posting {
  runId: string;
  session: string;
  message: HeldMessage;
  quotas: Quota[];
}

/** Keeps each session's messages in order. Every change to a session is one transaction, under its lock. */
@Injectable()
export class Sessions {
  constructor(
    private readonly store: EventStore,
    private readonly intake: Intake,
  ) {}

  /** Resolves once the message can no longer be lost. Its run starts now if no other is ahead of it. */
  async post({ runId, session, message, quotas }: Posting): Promise<'accepted' | 'duplicate'> {
    const held = stringifyJson(message);
    if (Buffer.byteLength(held) > MOST_MESSAGE_BYTES) {
      throw rejectOpenly(413, 'TooLarge', `As JSON, the message is over the limit of ${MOST_MESSAGE_BYTES} bytes.`);
    }
    const { organisationId, workflowId } = message.deployment;
    return this.store.transaction(async (transaction) => {
      const { manager } = transaction;
      // A repeated idempotency key may name another session, so the session's lock alone would let both in.
      await transaction.lock(`chat-run.${runId}`);
      await transaction.lock(`chat.${session}`);
      if (await isKnown(transaction, runId)) return 'duplicate';
      const earlier = await manager.find(turns, { where: { session }, order: { position: 'DESC' } });
      const ahead = earlier.filter(({ state }) => state !== 'over').length;
      if (ahead >= MOST_OPEN_TURNS) throw rejectAsTooMany(`The session has ${ahead} messages without a reply.`, 5);
      if (quotas.length > 0) await spend(manager, workflowId, quotas);

      const turn = { runId, session, organisationId, position: (earlier[0]?.position ?? -1) + 1 };
      await manager.insert(turns, {
        ...turn,
        state: 'held',
        held: ahead > 0 ? held : null,
        message: stringifyJson(message.entry),
      });
      if (ahead === 0) await this.start(transaction, turn, message);
      // The run ahead may be an old one, which is seldom asked about.
      else await manager.update(turns, { session, state: 'running' }, { askAt: () => 'now()' });
      return 'accepted';
    });
  }

  /** Ends a turn with its run's reply, and starts the next one. A second time, it does nothing. */
  finish({ runId, session, position }: Pick<Turn, 'runId' | 'session' | 'position'>, reply: RunReply): Promise<void> {
    const spoken = spokenIn(reply);
    const entry =
      spoken === undefined ? null : stringifyJson(historyEntry('assistant', spoken, new Date().toISOString()));
    return this.store.transaction(async (transaction) => {
      const { manager } = transaction;
      await transaction.lock(`chat.${session}`);
      const { affected } = await manager.update(turns, { runId, state: 'running' }, { state: 'over', reply: entry });
      if (affected === 0) return;
      await manager.delete(turns, { session, position: LessThanOrEqual(position - LONGEST_CHAT_HISTORY) });
      const next = await findHeld(manager, { session, position: position + 1 });
      if (next) await this.start(transaction, next.turn, next.message);
    });
  }

  private async start(
    transaction: Transaction,
    { runId, session, position }: Pick<Turn, 'runId' | 'session' | 'position'>,
    message: HeldMessage,
  ): Promise<void> {
    const { manager } = transaction;
    const { deployment, clientAddress, requestId, replyTo, historyLength } = message;
    const input = outputOf(message, position, await readHistory(manager, session, historyLength));
    // Now, rather than when it came, so that a session's runs are listed in their order.
    const arrival = { deployment, clientAddress, requestId, receivedAt: new Date().toISOString() };
    await this.intake.acceptWithin(
      transaction,
      { ...arrival, eventType: null, isVerified: true },
      { runId, input, quotas: [], replyTo },
    );
    await manager.update(
      turns,
      { runId },
      { state: 'running', held: null, startedAt: () => 'now()', askAt: FIRST_ASK },
    );
  }
}

/** An old turn is forgotten, but its delivery stays until its run is pruned. */
async function isKnown(transaction: Transaction, runId: string): Promise<boolean> {
  return (
    (await transaction.manager.existsBy(turns, { runId })) ||
    (await transaction.load(deliveryStream, runId)).version > 0
  );
}
