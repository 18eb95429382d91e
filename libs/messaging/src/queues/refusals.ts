import { codeOf, messageOf } from '../bus-error.ts';

/** AMQP's ACCESS_REFUSED, NOT_FOUND, RESOURCE_LOCKED and PRECONDITION_FAILED. */
export const isRefusal = (error: unknown) => [403, 404, 405, 406].includes(codeOf(error) as number);

/** The broker's own words, without amqplib's around them. */
export const reasonOf = (error: unknown) => /with message "(.*)"$/s.exec(messageOf(error))?.[1] ?? messageOf(error);
