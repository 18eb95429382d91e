import { Controller } from '@nestjs/common';
import { getWorkflowFileSchema, listNodeTypes, requireScope, settingsJsonSchema } from '@warren/contracts';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { workflowFileSchema } from '../file-schema/file-schema.ts';
import { nodeTypes } from './catalogue.ts';

@Controller()
export class NodeTypesController {
  @Rpc(listNodeTypes)
  list({ actor }: RequestOf<typeof listNodeTypes>): ReplyOf<typeof listNodeTypes> {
    requireScope(actor, 'workflows:read');
    const items = [...nodeTypes.values()].map((node) => ({
      type: node.type,
      summary: node.summary,
      ports: node.ports?.({}) ?? [],
      hasBody: node.hasBody ?? false,
      hasTimeout: !node.isOpenEnded,
      config: settingsJsonSchema(node.config),
    }));
    return { items, next: null };
  }

  @Rpc(getWorkflowFileSchema)
  fileSchema(): ReplyOf<typeof getWorkflowFileSchema> {
    return workflowFileSchema();
  }
}
