import { isJsonObject, type JsonObject, parseJson, type RunReply, stringifyJson } from '@warren/contracts';
import type { EntityManager } from 'typeorm';

/** With the largest message, it still fits a trigger's output. */
const MOST_HISTORY_BYTES = 8 * 1024 * 1024;
const TEXT_FIELDS = ['reply', 'response', 'answer', 'message', 'content', 'text'];

export const historyEntry = (role: 'user' | 'assistant', content: string, timestamp: string): JsonObject => ({
  role,
  content,
  timestamp,
});

/** What the workflow said, as the text that a model would be shown. An error or an empty reply said nothing. */
export function spokenIn(reply: RunReply): string | undefined {
  if (reply.kind !== 'response' || reply.status >= 400 || reply.body === null) return undefined;
  const { body } = reply;
  const candidates = isJsonObject(body) ? TEXT_FIELDS.map((name) => body[name]) : [body];
  return candidates.find((value) => typeof value === 'string') ?? stringifyJson(body);
}

/** The session's last `length` entries, oldest first. Entries past the limit on bytes stay in the database. */
export async function readHistory(manager: EntityManager, session: string, length: number): Promise<JsonObject[]> {
  if (length === 0) return [];
  const rows = await manager.query<{ entry: string }[]>(
    `SELECT entry FROM (
       SELECT entry, row_number() OVER newest_first AS age, sum(octet_length(entry)) OVER newest_first AS bytes
       FROM ingress.chat_turns, LATERAL (VALUES (0, message), (1, reply)) AS said (side, entry)
       WHERE session = $1 AND state = 'over' AND entry IS NOT NULL
       WINDOW newest_first AS (ORDER BY position DESC, side DESC)
     ) AS history WHERE age <= $2 AND bytes <= $3 ORDER BY age DESC`,
    [session, length, MOST_HISTORY_BYTES],
  );
  return rows.map(({ entry }) => parseJson(entry) as JsonObject);
}
