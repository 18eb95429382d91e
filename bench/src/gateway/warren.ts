import { eventually, type Stack, startStack } from '@warren/testing';
import { z } from 'zod';
import { type Contender, MODEL, PROVIDER_KEY, usage } from './workload.ts';

const keySchema = z.object({ id: z.string(), key: z.string() });
const totalSchema = z.object({
  requests: z.number(),
  failedRequests: z.number(),
  totalTokens: z.number(),
  estimatedTokens: z.number(),
});
const usagePageSchema = z.object({ items: z.tuple([totalSchema]) });

async function manage(stack: Stack, method: string, path: string, fields?: object): Promise<unknown> {
  const { status, text, body } = await stack.api(method, path, fields);
  if (status >= 300) throw new Error(`Warren answered ${status} to ${method} ${path}: ${text}`);
  return body;
}

/** A call that was open when a measurement ended may be stored as answered, as failed, or not at all. */
function usageCheck(stack: Stack, keyId: string): Contender['checkUsage'] {
  let [least, most] = [0, 0];
  return (answered, abandoned) => {
    least += answered;
    most += answered + abandoned;
    return eventually(async () => {
      const [stored] = usagePageSchema.parse(await manage(stack, 'GET', `/usage?key=${keyId}`)).items;
      const succeeded = stored.requests - stored.failedRequests;
      const reportedTokens = stored.totalTokens - stored.estimatedTokens;
      const isWithin = (calls: number) => calls >= least && calls <= most;
      if ([stored.requests, succeeded, reportedTokens / usage.total_tokens].every(isWithin)) return;
      throw new Error(`Warren answered ${least} calls, and its stored usage is ${JSON.stringify(stored)}.`);
    });
  };
}

/** Warren in one process, with its defaults: it checks a key, reads the provider's from a secret, and stores usage. */
export async function startWarren(cleanup: AsyncDisposableStack, baseUrl: string): Promise<Contender> {
  const stack = cleanup.adopt(await startStack({ arrangement: 'one-process' }), (started) => started.stop());
  await manage(stack, 'PUT', '/secrets/PROVIDER_KEY', { value: PROVIDER_KEY });
  await manage(stack, 'PUT', `/llm-configs/${MODEL}`, { model: MODEL, baseUrl, credential: 'PROVIDER_KEY' });
  const { id, key } = keySchema.parse(
    await manage(stack, 'POST', '/keys', { name: 'bench', scopes: ['ai-gateway:inference'] }),
  );
  return {
    name: 'Warren, one process',
    url: `${stack.url}/api/v1/ai/chat/completions`,
    headers: { authorization: `Bearer ${key}` },
    checkUsage: usageCheck(stack, id),
  };
}
