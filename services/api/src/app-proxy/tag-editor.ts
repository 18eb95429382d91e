import { Transform, type TransformCallback } from 'node:stream';
import { Tokenizer } from 'htmlparser2';

/** Of a longer tag, such as an image with its data inline, the rest passes as it comes. */
const MAX_HELD = 64 * 1024;
/** Enough for the start of a tag whose name is not complete yet. */
const MAX_NAME = 100;

export interface StartTag {
  name: string;
  /** Names are in lower case, and values are as they were written. */
  attributes: { name: string; value: string }[];
}

/** May change the attributes' values, and returns the markup to put before the tag. */
export type TagEdit = (tag: StartTag) => string;

interface Span {
  start: number;
  end: number;
}

interface OpenTag extends StartTag {
  start: number;
  attributes: (StartTag['attributes'][number] & Span)[];
}

const ignore = () => undefined;

/**
 * Edits the start tags of a stream of HTML, in linear time and little memory, and keeps every other byte. It reads
 * Latin-1, which maps each byte to one character and back, and so suits any superset of ASCII.
 */
export class TagEditor extends Transform {
  /** What has been read and not passed on. `offset` is where it starts in the page. */
  private held = '';
  private offset = 0;
  private output = '';
  private tag?: OpenTag;
  private attributeName = '';
  private value?: Span;

  private readonly tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      onopentagname: (start, end) => {
        const name = this.textOf({ start, end }).toLowerCase();
        this.tag = start > this.offset ? { name, start: start - 1, attributes: [] } : undefined;
      },
      onattribname: (start, end) => (this.attributeName = this.textOf({ start, end }).toLowerCase()),
      onattribdata: (start, end) => (this.value = { start: this.value?.start ?? start, end }),
      onattribend: () => {
        const { value, attributeName: name } = this;
        if (value) this.tag?.attributes.push({ name, value: this.textOf(value), ...value });
        this.value = undefined;
      },
      onopentagend: () => this.passTag(),
      onselfclosingtag: () => this.passTag(),
      onattribentity: ignore,
      oncdata: ignore,
      onclosetag: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onprocessinginstruction: ignore,
      ontext: ignore,
      ontextentity: ignore,
    },
  );

  constructor(private readonly edit: TagEdit) {
    super();
  }

  override _transform(bytes: Buffer, _encoding: string, done: TransformCallback): void {
    const text = bytes.toString('latin1');
    this.held += text;
    this.tokenizer.write(text);
    const end = this.offset + this.held.length;
    if (this.tag && end - this.tag.start > MAX_HELD) this.passTag();
    const unfinished = /<[^>\t\n\f\r ]*$/.exec(this.held.slice(-MAX_NAME))?.[0] ?? '';
    this.passUpTo(this.tag?.start ?? end - unfinished.length);
    const { output } = this;
    this.output = '';
    done(null, Buffer.from(output, 'latin1'));
  }

  override _flush(done: TransformCallback): void {
    done(null, Buffer.from(this.held, 'latin1'));
  }

  private textOf({ start, end }: Span): string {
    return this.held.slice(start - this.offset, end - this.offset);
  }

  private passUpTo(index: number, replacement = this.textOf({ start: this.offset, end: index })): void {
    this.output += replacement;
    this.held = this.held.slice(index - this.offset);
    this.offset = index;
  }

  private passTag(): void {
    const { tag } = this;
    this.tag = undefined;
    if (!tag) return;
    this.passUpTo(tag.start);
    this.output += this.edit(tag);
    for (const { start, end, value } of tag.attributes) {
      this.passUpTo(start);
      this.passUpTo(end, value);
    }
  }
}
