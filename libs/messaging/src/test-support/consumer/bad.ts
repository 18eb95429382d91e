// Each line that ends with a code must fail with that code, and no other line may fail.
import { type Connection, defineWorker, WorkerManager } from '@warren/messaging';
import { calculator, divide, reset, shout } from './good.ts';

declare const bus: Connection;
declare const error: unknown;
const worker = defineWorker({ name: 'bad', start: () => ({ jobs: 0 }) });

worker.handleRaw(shout, (input) => input.value); // TS2339
worker.handleRaw(shout, (input) => input.bytes.join()); // TS2339
worker.handleRaw(shout, (input) => (input.kind === 'parsed' ? input.value : undefined)); // TS2322
worker.handleRaw(shout, (input: { kind: 'parsed'; value: string }) => input.value); // TS2345
worker.handle(divide, () => 'four'); // TS2322
worker.handle(divide, ({ c }) => c); // TS2339
worker.handle(reset, (_, { state }) => void state.other); // TS2339

divide.error('Unknown', { dividend: 1 }); // TS2345
divide.error('ByZero', { retryInMs: 1 }); // TS2353
if (divide.isError(error)) console.log(error.details.dividend); // TS2339
if (divide.isError(error, 'Busy')) console.log(error.details.dividend); // TS2339

await bus.call(divide, { a: 1, b: '2' }); // TS2322
await bus.dispatch(shout, 1); // TS2345
(await bus.call(divide, { a: 1, b: 2 })).toUpperCase(); // TS2339

const manager = new WorkerManager();
await (await manager.add(calculator)).send(shout, 1); // TS2345
await (await manager.add(worker.handle(reset, () => undefined))).send(shout, 'hi'); // TS2345
