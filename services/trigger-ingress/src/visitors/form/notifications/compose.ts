import {
  fieldsOfForm,
  type FormConfig,
  isEmailAddress,
  type Json,
  jsonObjectSchema,
  stringifyJson,
} from '@warren/contracts';
import type { MailMessage } from '@warren/mail';
import { z } from 'zod';

const outputSchema = z.object({
  form_data: jsonObjectSchema,
  files: z.array(z.object({ field: z.string(), filename: z.string(), size: z.number(), url: z.string() })),
  submittedAt: z.string(),
  ipAddress: z.string(),
});

const LINE_BREAK = /\r\n|[\n\v\f\r\u0085\u2028\u2029]/;
const withoutControls = (line: string) => line.toWellFormed().replace(/[^\P{Cc}\t]/gu, '\uFFFD');

/** Every line of an answer is indented, so that none can pass for a line of Warren's. */
const section = (label: string, answer: string) =>
  [`${label}:`, ...answer.split(LINE_BREAK).map((line) => `  ${line}`)].map(withoutControls).join('\n');

function textOf(value: Json): string {
  if (value === null || value === '') return '(empty)';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return typeof value === 'string' ? value : stringifyJson(value);
}

/** The mail about one submission. It is plain text, so nothing that a visitor wrote can become markup. */
export function composeNotification(config: FormConfig, runId: string, output: Json): Omit<MailMessage, 'from'> {
  const { form_data: data, files, submittedAt, ipAddress } = outputSchema.parse(output);
  const fields = fieldsOfForm(config);
  const labels = new Map(fields.map(({ name, label }) => [name, label]));
  const filesByField = Map.groupBy(files, ({ field }) => field);
  const sections = Object.entries(data).map(([name, value]) => {
    const listed = filesByField.get(name)?.map(({ filename, size, url }) => `${filename} (${size} bytes)\n${url}`);
    return section(labels.get(name) ?? name, listed?.join('\n') ?? textOf(value));
  });
  const replyTo = fields
    .flatMap(({ name, type }) => (type === 'email' ? [data[name]] : []))
    .find((value): value is string => typeof value === 'string' && isEmailAddress(value));
  return {
    id: runId,
    to: config.emailTo,
    replyTo,
    subject: `New submission: ${config.formTitle ?? config.formId}`,
    text: [...sections, `Submitted at ${submittedAt} from ${ipAddress}\nRun ${runId}\n`].join('\n\n'),
  };
}
