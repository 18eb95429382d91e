import { Injectable } from '@nestjs/common';
import {
  fillReferences,
  formConfigSchema,
  isEmailAddress,
  parseOrRefuse,
  secretsNamedIn,
  type Deployment,
  type Json,
} from '@warren/contracts';
import { readSmtpUrl, type Receipt, sendMail } from '@warren/mail';
import { Egress, EnvironmentCache, readSettings, ServiceContext } from '@warren/runtime';
import { z } from 'zod';
import { composeNotification } from './compose.ts';

export const mailerSettingsSchema = z.object({
  WARREN_SMTP_URL: z
    .string()
    .transform((url, context) => {
      try {
        return readSmtpUrl(url);
      } catch (error) {
        context.addIssue((error as Error).message);
        return z.NEVER;
      }
    })
    .optional(),
  WARREN_SMTP_FROM: z.string().refine(isEmailAddress, 'Must be an email address.').optional(),
});

/** Sends one notification, by the form's newest settings, so that mending them frees the mail that waits. */
@Injectable()
export class Mailer {
  private readonly operator: z.infer<typeof mailerSettingsSchema>;

  constructor(
    private readonly egress: Egress,
    private readonly environments: EnvironmentCache,
    context: ServiceContext,
  ) {
    this.operator = readSettings(mailerSettingsSchema, context.env);
  }

  /** What it throws names the cause, and holds no secret. */
  async send(deployment: Deployment, runId: string, output: Json, signal: AbortSignal): Promise<Receipt> {
    const written = deployment.trigger.config;
    const environment = await this.environments.get(deployment.organisationId, secretsNamedIn(written));
    const masked = (text: string) =>
      Object.values(environment.secrets).reduce((rest, secret) => rest.replaceAll(secret, '[secret]'), text);
    try {
      const config = parseOrRefuse(formConfigSchema, fillReferences(written, environment));
      const { smtpUrl, emailFrom, emailTo } = config;
      const server = smtpUrl === undefined ? this.operator.WARREN_SMTP_URL : readSmtpUrl(smtpUrl);
      if (!server) throw new Error("There is no mail server. Set the form's smtpUrl, or WARREN_SMTP_URL.");
      const operatorsSender = smtpUrl === undefined ? this.operator.WARREN_SMTP_FROM : undefined;
      const senders = [operatorsSender, emailFrom, server.username, ...emailTo];
      const from = senders.find((address) => address !== undefined && isEmailAddress(address)) ?? '';
      const receipt = await sendMail(
        this.egress,
        server,
        { ...composeNotification(config, runId, output), from },
        signal,
      );
      return { ...receipt, rejected: receipt.rejected.map(masked) };
    } catch (error) {
      // eslint-disable-next-line preserve-caught-error -- the cause may quote a secret
      throw new Error(masked((error as Error).message));
    }
  }
}
