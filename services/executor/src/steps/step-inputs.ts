import { type Environment, type Json, stringifyJson } from '@warren/contracts';
import type { Concealed } from '../secrets/concealed.ts';
import { MARK, SecretMask } from '../secrets/secret-mask.ts';
import { StepFailure } from './step-failure.ts';
import { checkedSize } from './value-size.ts';

const texts = new WeakMap<object, string>();

/** What a stored value shows to anyone who may read the run. */
function clearTextOf({ value }: Concealed): string {
  const write = () => stringifyJson(value).replace(MARK, '');
  if (typeof value !== 'object' || value === null) return write();
  const text = texts.get(value) ?? write();
  texts.set(value, text);
  return text;
}

const hasEcho = ({ secrets = [] }: Concealed) =>
  secrets.some(({ parts }) => parts.some((part) => typeof part !== 'string' && part.setAt !== undefined));

/** The stored values that one attempt reads. They decide what counts as a secret in its output. */
export class StepInputs {
  private readonly mask: SecretMask;
  private readonly sources: Concealed[];

  /** `written` is the node's own settings. */
  constructor(environment: Environment, written: Json) {
    this.mask = SecretMask.of(environment);
    this.sources = [{ value: written }];
  }

  read(source: Concealed): Json {
    this.sources.push(source);
    return this.mask.reveal(source);
  }

  /** Fails if `value` uses a part of an earlier output that can no longer be put back. */
  assertWhole(value: Json): void {
    const lost = this.sources.flatMap((source) => this.mask.lostIn(source));
    const text = lost.length === 0 ? '' : stringifyJson(value);
    const name = lost.find((secret) => text.includes(`[secret ${secret}]`));
    if (name === undefined) return;
    throw new StepFailure('MissingSecret', `An earlier output held secrets.${name}, which has changed or is gone.`);
  }

  /** `isFromOutside` is for an effect's output, in which a secret is an echo or a coincidence. */
  conceal(output: Json, isFromOutside: boolean): Concealed {
    checkedSize(output);
    const concealed = this.mask.conceal(output, {
      // Such text came from the data and not from the secret, and the run shows it anyway.
      isData: (json) => this.sources.some((source) => clearTextOf(source).includes(json)),
      isEcho: isFromOutside || this.sources.some(hasEcho),
    });
    if (concealed.secrets) checkedSize([concealed.value, concealed.secrets]);
    return concealed;
  }
}
