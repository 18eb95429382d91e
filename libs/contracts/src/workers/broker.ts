import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema } from '../basics/values.ts';

/**
 * How Warren's services reach an organisation's own virtual host. Each call makes sure that the host and the login
 * exist, so keep the answer for as long as it works, and ask again after a failure to connect.
 *
 * It refuses with `Conflict` where the installation has no broker for workers, in words that say what to do, and with
 * `Unavailable` while that broker is away.
 */
export const resolveOrganisationBroker = defineRpc({
  routingKey: 'config.organisation-broker.resolve.v1',
  confidential: true,
  request: z.object({ organisationId: idSchema }),
  reply: z.object({
    /** Its login opens that host alone. The operator chose the address, so the egress guard does not apply to it. */
    url: z.string(),
  }),
});

/** The queues on which workers answer `worker-job` steps. Workers may send to them, but not read or change them. */
export const WORKER_REPLIES_PREFIX = 'warren.worker-replies.';
