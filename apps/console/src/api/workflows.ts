import { deployWorkflow, getWorkflow, workflowSchema } from '@warren/contracts';
import { z } from 'zod';

// The api turns a trigger's path into an address.
const url = z.string().nullable();

export const workflowViewSchema = workflowSchema.omit({ path: true }).extend({ url });
export type WorkflowView = z.infer<typeof workflowViewSchema>;
export const workflowSourceSchema = getWorkflow.reply.omit({ path: true }).extend({ url });
export const deploymentViewSchema = deployWorkflow.reply.omit({ path: true }).extend({ url });
