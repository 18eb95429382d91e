import { connectAmqp, defineJob, defineWorker, jobQueue } from '@warren/messaging';
import { answer, IN_FLIGHT, replySchema, requestSchema, type Setting, type Transport } from './workload.ts';

const jobFor = ({ durability }: Setting) =>
  defineJob({
    name: `measure.${durability}.v1`,
    request: requestSchema,
    reply: replySchema,
    durable: durability === 'durable',
    // Such jobs are the ones that are consumed without acknowledgements.
    confidential: durability === 'unacknowledged',
  });

export const warren: Transport = {
  async serve(setting) {
    const worker = defineWorker({ name: 'measurer', concurrency: IN_FLIGHT }).handle(jobFor(setting), answer);
    await connectAmqp(setting.url, { namespace: setting.namespace }).serve(worker);
  },

  connect(setting) {
    const job = jobFor(setting);
    const bus = connectAmqp(setting.url, { namespace: setting.namespace });
    return { call: (request) => bus.call(job, request), close: () => bus.close() };
  },

  queues: (setting) => [jobQueue(jobFor(setting).routingKey, setting.namespace).name],
};
