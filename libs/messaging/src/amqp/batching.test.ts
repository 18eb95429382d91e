import { once } from 'node:events';
import { brokerUrl, describeWithBroker } from '@warren/testing';
import { connect } from 'amqplib';
import fc from 'fast-check';
import { AckBatcher, batchWrites } from './batching.ts';

it('acknowledges each finished delivery once, and never an unfinished one', () => {
  const tags = [0, 1, 2, 3, 4, 5, 6, 7];
  const ticks = fc.array(fc.array(fc.constantFrom(...tags), { maxLength: 5 }));
  const property = fc.property(ticks, (finishing) => {
    const acked = [];
    const batcher = new AckBatcher({
      ack: ({ tag }, isMultiple) =>
        acked.push(...(isMultiple ? tags.slice(0, tag).filter((earlier) => !acked.includes(earlier)) : []), tag),
    });
    const acks = tags.map((tag) => batcher.track({ tag }));
    const finished = new Set();
    for (const tick of finishing) {
      for (const tag of tick) {
        finished.add(tag);
        acks[tag]();
      }
      batcher.flush();
      expect(acked.toSorted()).toEqual([...finished].toSorted());
    }
  });
  fc.assert(property, { seed: 8 });
});

describeWithBroker('batched writes', () => {
  it('finds the socket of this version of amqplib', async () => {
    const model = await connect(brokerUrl());
    batchWrites(model);
    const { stream } = model.connection;
    const closed = once(model, 'close');
    stream.write(Buffer.alloc(0));
    expect(stream.writableCorked).toBe(1);
    await model.close();
    await closed;
    expect(stream.writableCorked).toBe(0);
  });
});
