import type { NodeType } from '../node-type.ts';
import { codeNode } from './code/code.ts';
import { mongodbNode } from './mongodb/mongodb.ts';
import { postgresNode } from './postgres/postgres.ts';
import { rabbitmqNode } from './rabbitmq/rabbitmq.ts';
import { smtpNode } from './smtp/smtp.ts';

/** `warren validate` loads these, so each imports its driver only when a step needs it. */
export const integrationNodes: NodeType[] = [codeNode, smtpNode, postgresNode, mongodbNode, rabbitmqNode];
