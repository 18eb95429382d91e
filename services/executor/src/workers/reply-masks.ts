import { Injectable } from '@nestjs/common';
import { jsonSchema, parseJson, Refusal, stringifyJson } from '@warren/contracts';
import { BusError } from '@warren/messaging';
import { EnvironmentCache } from '@warren/runtime';
import { z } from 'zod';
import { placementSchema } from '../secrets/concealed.ts';
import { SecretMask } from '../secrets/secret-mask.ts';
import { Versions } from '../workflows/versions.ts';
import type { RunOfJob } from './job-table.ts';
import type { Reply } from './reply.ts';

const storedSchema = z.object({ value: jsonSchema, secrets: z.array(placementSchema).optional() });
/** A reply as a list, which has no key that a secret could equal. */
const partsSchema = z.union([z.tuple([jsonSchema]), z.tuple([z.string(), z.string(), jsonSchema.optional()])]);

/** Keeps a workflow's secrets out of a reply while it is stored. The step masks it again, by its own rules. */
@Injectable()
export class ReplyMasks {
  constructor(
    private readonly versions: Versions,
    private readonly environments: EnvironmentCache,
  ) {}

  async conceal(run: RunOfJob, reply: Reply): Promise<Buffer> {
    const parts = reply.ok ? [reply.value] : [reply.error.code, reply.error.message];
    if (!reply.ok && reply.error.details !== undefined) parts.push(reply.error.details);
    const concealed = (await this.maskOf(run))?.conceal(parts, { isData: () => false, isEcho: true });
    return Buffer.from(stringifyJson(concealed ?? { value: parts }));
  }

  /** A secret that has changed since stays masked. */
  async reveal(run: RunOfJob, stored: Buffer): Promise<Reply> {
    const concealed = storedSchema.parse(parseJson(stored.toString()));
    const mask = concealed.secrets && (await this.maskOf(run));
    const parts = partsSchema.parse(mask ? mask.reveal(concealed) : concealed.value);
    if (parts.length === 1) return { ok: true, value: parts[0] };
    const [code, message, details] = parts;
    return { ok: false, error: { code, message, details } };
  }

  private async maskOf({ organisationId, workflowId, workflowVersion }: RunOfJob): Promise<SecretMask | undefined> {
    const { needsEnvironment, secrets, addons } = await this.versions.get(workflowId, workflowVersion);
    if (!needsEnvironment) return undefined;
    try {
      return SecretMask.of(await this.environments.get(organisationId, secrets, addons));
    } catch (error) {
      throw error instanceof BusError ? new Refusal('Unavailable', error.message) : error;
    }
  }
}
