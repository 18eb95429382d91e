import { Injectable } from '@nestjs/common';
import { describeFault, jsonSchema, Refusal } from '@warren/contracts';
import { defineStream, EventStore } from '@warren/event-store';
import { LRUCache } from 'lru-cache';
import { v5 } from 'uuid';
import { z } from 'zod';
import { compileWorkflow, finished } from '../workflow-file/compile-workflow.ts';
import { Faults } from '../workflow-file/faults.ts';
import type { CompiledWorkflow } from '../workflow-file/workflow.ts';

const fileStored = z.object({ type: z.literal('FileStored'), source: z.string(), document: jsonSchema });
type FileStored = z.infer<typeof fileStored>;

/** A version's file is a stream of its own, so that reading a workflow does not read every file that it ever had. */
export const versionStream = defineStream<FileStored | undefined, FileStored>({
  name: 'workflow-version',
  event: fileStored,
  initial: () => undefined,
  evolve: (_, event) => event,
  readModels: [],
  project: () => [],
});

export const versionIdOf = (workflowId: string, version: number): string => v5(String(version), workflowId);

/** Versions never change, so each is compiled once. */
@Injectable()
export class Versions {
  private readonly compiled = new LRUCache<string, Promise<CompiledWorkflow>>({ max: 1000 });

  constructor(private readonly store: EventStore) {}

  get(workflowId: string, version: number): Promise<CompiledWorkflow> {
    const key = `${workflowId}/${version}`;
    let workflow = this.compiled.get(key);
    if (!workflow) {
      this.compiled.set(key, (workflow = this.compile(workflowId, version)));
      workflow.catch(() => this.compiled.delete(key));
    }
    return workflow;
  }

  async fileOf(workflowId: string, version: number): Promise<FileStored> {
    const { state } = await this.store.load(versionStream, versionIdOf(workflowId, version));
    if (!state) throw new Refusal('NotFound', `The workflow has no version ${version}.`);
    return state;
  }

  private async compile(workflowId: string, version: number): Promise<CompiledWorkflow> {
    const faults = new Faults();
    const workflow = finished(compileWorkflow((await this.fileOf(workflowId, version)).document, faults), faults);
    if (workflow) return workflow;
    // It passed when it was deployed, so a newer release did that, and a replica of that release can run it.
    const reasons = faults.all.map(describeFault).join(' ');
    throw new Refusal(
      'Unavailable',
      `This release cannot run version ${version} of workflow ${workflowId}. ${reasons}`,
    );
  }
}
