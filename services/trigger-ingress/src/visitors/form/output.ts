import { type JsonObject, stringifyJson } from '@warren/contracts';
import { type Call, headerOf } from '../../http/call.ts';
import type { Uploads } from '../../http/uploads.ts';
import type { Upload } from './submission.ts';
import type { Validated } from './validation/validator.ts';

const LARGE_DATA_BYTES = 5 * 1024;

export interface Findings extends Validated {
  formId: string;
  files: Upload[];
  captchaScore: number | null;
}

async function storeIfLarge(data: JsonObject, uploads: Uploads): Promise<string | null> {
  const json = Buffer.from(stringifyJson(data));
  if (json.length <= LARGE_DATA_BYTES) return null;
  return (await uploads.put(json, { filename: 'form-data.json', contentType: 'application/json' })).url;
}

/** What a run sees as `trigger`. */
export async function outputOf(call: Call, findings: Findings, uploads: Uploads): Promise<JsonObject> {
  const { formId, data, files, warnings, captchaScore } = findings;
  const sender = { ipAddress: call.clientAddress, userAgent: headerOf(call, 'user-agent') ?? null };
  const referrer = headerOf(call, 'referer') ?? null;
  return {
    formId,
    form_data: data,
    files,
    validation: { is_valid: true, errors: [], warnings },
    submission_metadata: { timestamp: call.receivedAt, ...sender, referrer, captchaScore },
    form_data_s3_url: await storeIfLarge(data, uploads),
    formData: data,
    submittedAt: call.receivedAt,
    ...sender,
  };
}
