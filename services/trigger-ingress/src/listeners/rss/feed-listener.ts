import { type JsonObject, jsonObjectSchema, listenerLimits, type RssConfig } from '@warren/contracts';
import type { EgressResponse } from '@warren/runtime';
import { z } from 'zod';
import { backoffMs, type Listener, ListenerFault, type Surroundings, type Turn } from '../listener.ts';
import { connectionFault, jsonBytesOf, sourceOfUrl, statusFault } from '../sources.ts';
import { absolute, itemOf, siftEntries } from './feed-items.ts';
import { readFeed } from './read-feed.ts';

/** Whoever deploys a feed and then polls it by hand expects to get its items. */
const FIRST_PAUSE_MS = 30_000;
const RUNS_PER_TURN = 50;
const HEADERS = {
  accept: 'application/rss+xml, application/atom+xml, application/feed+json, application/xml;q=0.9, */*;q=0.5',
  'accept-encoding': 'gzip, br',
  'user-agent': 'Warren',
};

const cursorSchema = z.object({
  seen: z.array(z.string()).default([]),
  /** The headers that make the next request conditional. */
  conditions: z.record(z.string(), z.string()).default({}),
  /** New items that no run has yet. They are kept whole, since the feed may drop them before their turn. */
  waiting: z.array(jsonObjectSchema).default([]),
  about: jsonObjectSchema.default({}),
});
type Cursor = z.infer<typeof cursorSchema>;

function conditionsOf({ etag, date, 'last-modified': modified }: EgressResponse['headers']): Cursor['conditions'] {
  // A date counts whole seconds, so the feed may change again within the second in which it was served.
  const isDateSafe = typeof modified === 'string' && modified !== date;
  return {
    ...(typeof etag === 'string' && { 'if-none-match': etag }),
    ...(isDateSafe && { 'if-modified-since': modified }),
  };
}

/** Takes from the front of `items` what one run can hold. */
function takeBatch(items: JsonObject[], maxItems: number): JsonObject[] {
  let bytes = 0;
  const firstTooMany = items.findIndex(
    (item, at) => at === maxItems || ((bytes += jsonBytesOf(item)) > listenerLimits.batchBytes && at > 0),
  );
  return items.splice(0, firstTooMany < 0 ? items.length : firstTooMany);
}

export class FeedListener implements Listener {
  readonly source: string;
  readonly firstPauseMs: number;
  private readonly shownUrl: string;

  constructor(
    private readonly config: RssConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.source = sourceOfUrl(config.feedUrl, surroundings.conceal);
    this.firstPauseMs = Math.min(FIRST_PAUSE_MS, this.pauseMs(0));
    this.shownUrl = surroundings.conceal(config.feedUrl).replace(/^(\w+:\/\/)[^/?#]*@/, '$1');
  }

  pauseMs(failures: number): number {
    const intervalMs = this.config.pollIntervalSeconds * 1000;
    return failures === 0 ? intervalMs : backoffMs(failures, 5000, intervalMs);
  }

  async takeTurn(turn: Turn): Promise<void> {
    const stored = cursorSchema.parse(turn.cursor ?? {});
    const cursor = stored.waiting.length > 0 ? stored : await this.refresh(stored, turn);
    if (!cursor) return;
    const batches: JsonObject[][] = [];
    const mostRuns = turn.request ? 1 : RUNS_PER_TURN;
    while (cursor.waiting.length > 0 && batches.length < mostRuns) {
      batches.push(takeBatch(cursor.waiting, this.config.maxItems));
    }
    // Without `onlyNewItems` a caller asks for the feed as it is, be it empty.
    if (batches.length === 0 && turn.request && !this.config.onlyNewItems) batches.push([]);
    const outputs = batches.map((items) => ({ items, count: items.length, ...cursor.about, feedUrl: this.shownUrl }));
    await turn.store(
      cursor,
      outputs.map((output) => ({ output })),
    );
    if (cursor.waiting.length > 0) turn.continueSoon();
  }

  /** Gives nothing if the feed has not changed. */
  private async refresh(cursor: Cursor, turn: Turn): Promise<Cursor | undefined> {
    const { onlyNewItems, maxItems, includeFullContent } = this.config;
    const conditions = onlyNewItems ? cursor.conditions : {};
    const { status, headers, body } = await this.fetch(conditions);
    if (status === 304 && Object.keys(conditions).length > 0) return undefined;
    if (status < 200 || status > 299) throw statusFault('The feed', status);

    const feed = readFeed(body, String(headers['content-type']));
    const { title = null, description = null, link, entries, unreadable = [] } = feed;
    if (unreadable.length > 0)
      await turn.report(`Items that are not well-formed were skipped: number ${unreadable.slice(0, 20).join(', ')}.`);
    const { fresh, seen } = siftEntries(entries, cursor.seen);
    const feedLink = absolute(link, this.shownUrl);
    const base = URL.canParse(this.shownUrl) ? this.shownUrl : (feedLink ?? undefined);
    const chosen = onlyNewItems ? fresh : entries.slice(0, maxItems);
    return {
      seen,
      conditions: conditionsOf(headers),
      waiting: chosen.map((entry) => itemOf(entry, base, includeFullContent)),
      about: { feedTitle: title, feedLink, feedDescription: description },
    };
  }

  private async fetch(conditions: Cursor['conditions']): Promise<EgressResponse> {
    const { egress, signal } = this.surroundings;
    const timeout = AbortSignal.timeout(listenerLimits.feedMs);
    try {
      const headers = { ...HEADERS, ...conditions };
      return await egress.request({ url: this.config.feedUrl, headers, signal: AbortSignal.any([signal, timeout]) });
    } catch (error) {
      if (!timeout.aborted) throw connectionFault('the feed', error);
      throw new ListenerFault('Timeout', `The feed did not arrive within ${listenerLimits.feedMs / 1000} s.`);
    }
  }
}
