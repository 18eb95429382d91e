import { Controller, Get, Inject } from '@nestjs/common';
import { getWorkflowFileSchema, type JsonObject } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { WORKFLOW_SCHEMA_PATH } from './document.ts';

const KEEP_MS = 60_000;

/** It takes no key, because editors send none. The answer is kept, so that strangers cannot keep an executor busy. */
@Controller()
export class WorkflowSchemaController {
  private kept?: { schema: Promise<JsonObject>; until: number };

  constructor(@Inject(BUS) private readonly bus: Bus) {}

  @Get(WORKFLOW_SCHEMA_PATH)
  get(): Promise<JsonObject> {
    if (!this.kept || this.kept.until < Date.now()) {
      this.kept = { schema: this.bus.call(getWorkflowFileSchema, {}), until: Date.now() + KEEP_MS };
      this.kept.schema.catch(() => (this.kept = undefined));
    }
    return this.kept.schema;
  }
}
