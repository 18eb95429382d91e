import { probeBucket, type S3Settings } from '@warren/blobs';
import { countDeadLetters, type Settings } from '@warren/runtime';
import { explainBrokerError } from '../queues/broker.ts';
import { judgeDeadLetters } from './backlog.ts';
import { fault, type Finding, ok, reasonOf, skipped } from './finding.ts';

export async function checkBroker({ AMQP_URL, WARREN_BUS_NAMESPACE }: Settings): Promise<Finding[]> {
  if (!AMQP_URL) return [skipped('rabbitmq', 'AMQP_URL is not set. `warren start` needs no broker.')];
  try {
    const count = await countDeadLetters({ AMQP_URL, WARREN_BUS_NAMESPACE });
    return [ok('rabbitmq', `RabbitMQ at ${new URL(AMQP_URL).host}.`), judgeDeadLetters(count)];
  } catch (error) {
    return [
      fault('rabbitmq', explainBrokerError(AMQP_URL, error).message, 'Check AMQP_URL, and that the broker runs.'),
    ];
  }
}

export async function checkBucket(s3: S3Settings | undefined): Promise<Finding> {
  if (!s3) return skipped('bucket', 'WARREN_S3_BUCKET is not set, so files are in the data folder or the database.');
  try {
    await probeBucket(s3);
    return ok('bucket', `${s3.bucket} can be read.`);
  } catch (error) {
    const fix = 'Check the WARREN_S3_ settings, and that the key has s3:GetObject and s3:ListBucket.';
    return fault('bucket', `Cannot read ${s3.bucket}: ${reasonOf(error)}`, fix);
  }
}
