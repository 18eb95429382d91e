import { defineRpc } from '../basics/messages.ts';
import { jsonObjectSchema, nothingSchema } from '../basics/values.ts';

/** The JSON Schema of a workflow file. It is the same for everybody, so it takes no actor. */
export const getWorkflowFileSchema = defineRpc({
  routingKey: 'executor.workflow.file-schema.v1',
  request: nothingSchema,
  reply: jsonObjectSchema,
});
