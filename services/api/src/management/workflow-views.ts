import { deployWorkflow, getWorkflow, type Page, pageOf, type Workflow, workflowSchema } from '@warren/contracts';
import { z } from 'zod';
import type { View } from './route.ts';

const url = z.string().nullable().describe('Where an HTTP trigger listens. `null` for other triggers.');

/** Services know only a trigger's path. The address under which it is reached is the api's to add. */
const show = ({ path, ...workflow }: Workflow, origin: string) => ({ ...workflow, url: path && origin + path });

export const workflowView: View<Workflow> = { schema: workflowSchema.omit({ path: true }).extend({ url }), show };
export const deploymentView: View<Workflow> = {
  schema: deployWorkflow.reply.omit({ path: true }).extend({ url }),
  show,
};
export const sourceView: View<Workflow> = { schema: getWorkflow.reply.omit({ path: true }).extend({ url }), show };

export const workflowPageView: View<Page<Workflow>> = {
  schema: pageOf(workflowView.schema),
  show: ({ items, next }, origin) => ({ items: items.map((workflow) => show(workflow, origin)), next }),
};
