import { hash } from 'node:crypto';
import { type Fault, formControls, isFormControl, type Json, type JsonObject, stringifyJson } from '@warren/contracts';

export interface Upload extends JsonObject {
  field: string;
  filename: string;
  contentType: string;
  size: number;
  sha256: string;
  url: string;
  s3_url: string;
}

/** What a visitor sent. It is filled as the body is read, so that a refusal can give back what came before it. */
export class Submission {
  readonly values = new Map<string, Json>();
  readonly uploads: Upload[] = [];
  /** Names that take no file, but came with one. */
  readonly skippedFiles = new Set<string>();
  readonly oversizeFiles: Fault[] = [];
  private readonly controls = new Map<string, string>();

  /** The generated page has a new one each time that it is loaded. */
  get pageId(): string | undefined {
    return this.controls.get(formControls.submission);
  }

  get captchaToken(): string | undefined {
    return this.controls.get(formControls.captcha);
  }

  /** A name that repeats gives a list. */
  add(name: string, value: Json): void {
    if (isFormControl(name)) {
      const text = [value].flat().find((item) => typeof item === 'string' && item !== '');
      if (typeof text === 'string') this.controls.set(name, text);
    } else {
      const earlier = this.values.get(name);
      this.values.set(name, earlier === undefined ? value : [earlier, value].flat());
    }
  }

  /** The same for two posts of the same answers and file names. */
  fingerprint(): string {
    const files = this.uploads.map(({ field, filename }) => [field, filename]);
    return hash('sha256', stringifyJson([[...this.values], files]));
  }
}
