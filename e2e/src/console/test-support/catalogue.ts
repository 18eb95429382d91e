import pg from 'pg';

/** Three models on `baseUrl`, and a team of which one agent has an override. */
export async function fillCatalogue(stack, baseUrl) {
  const entries = {
    '/llm-configs/fast': { model: 'gpt-4o-mini', baseUrl, retries: 0 },
    '/llm-configs/deep': { model: 'claude-opus-4-5', baseUrl, retries: 0 },
    '/llm-configs/long%2Fcontext': { model: 'gemini-2.0-flash', baseUrl, fallbacks: ['fast'] },
    '/teams/Support%20%2F%20EU': {},
    '/teams/Research': { llm: 'deep' },
    '/agents/Triage': { team: 'Support / EU', instructions: 'Sort each ticket by urgency.', maxTurns: 4 },
    '/agents/Refunds': { team: 'Support / EU', llm: 'deep', instructions: 'Decide on refunds.' },
    '/agents/Writer': { team: 'Support / EU', instructions: 'Write a kind, short reply.', temperature: 0.3 },
    '/agents/Analyst': { team: 'Research' },
  };
  for (const [path, settings] of Object.entries(entries)) {
    expect(await stack.api('PUT', path, settings)).toMatchObject({ status: 200 });
  }
}

/** Ten times `day` requests of 1,000 tokens for two models, on each of the 20 days before today. */
export async function backdateUsage(stack) {
  const { organisationId } = (await stack.api('GET', '/me')).body;
  const client = new pg.Client(stack.databaseUrl);
  await client.connect();
  await client
    .query(
      `INSERT INTO ai_gateway.usage_totals (stream_id, line, organisation_id, hour, model, requests, failed_requests,
         prompt_tokens, completion_tokens, estimated_tokens)
       SELECT gen_random_uuid(), 0, $1, now() - day * interval '24 hours', model, day * 10, day % 4, day * 8000, day * 2000, 0
       FROM generate_series(1, 20) AS day, unnest(ARRAY['deep', 'long/context']) AS model`,
      [organisationId],
    )
    .finally(() => client.end());
}
