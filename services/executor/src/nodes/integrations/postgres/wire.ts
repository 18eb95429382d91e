import { once } from 'node:events';
import { isIP, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { connect } from 'node:tls';
import { StepFailure } from '../../../steps/step-failure.ts';
import { integrationLimits } from '../limits.ts';
import { dial, type Guard } from '../network.ts';
import type { Target } from './target.ts';

const SSL_REQUEST = 80_877_103;
const CANCEL_REQUEST = 80_877_102;

function request(...fields: number[]): Buffer {
  const message = Buffer.alloc(4 * (fields.length + 1));
  [message.length, ...fields].forEach((field, at) => message.writeInt32BE(field, 4 * at));
  return message;
}

async function negotiateTls(socket: Socket, { host, sslMode, ca }: Target, signal: AbortSignal): Promise<Socket> {
  const hungUp = () => socket.destroy(new Error('the server closed it'));
  socket.once('end', hungUp).write(request(SSL_REQUEST));
  const answer = String((await once(socket, 'data', { signal }))[0]);
  socket.off('end', hungUp);
  if (answer === 'N' && (sslMode === 'allow' || sslMode === 'prefer')) return socket;
  if (answer === 'N')
    throw new StepFailure('TlsError', 'The PostgreSQL server does not offer TLS, which the step requires.');
  if (answer !== 'S') throw new Error('the server did not answer as PostgreSQL does');
  const secured = connect({
    socket,
    host,
    ca,
    servername: isIP(host) ? undefined : host,
    rejectUnauthorized: sslMode.startsWith('verify') || (sslMode === 'require' && ca !== undefined),
    ...(sslMode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  });
  await once(
    secured.on('error', () => undefined),
    'secureConnect',
    { signal },
  );
  return secured;
}

async function openSocket(egress: Guard, target: Target, signal: AbortSignal): Promise<Socket> {
  const socket = await dial(egress, target, signal);
  try {
    return target.sslMode === 'disable' ? socket : await negotiateTls(socket, target, signal);
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

/** What the driver takes for its socket, so that it dials nothing itself and reads no more than the limit. */
export class Wire extends Duplex {
  receivedBytes = 0;

  static async open(egress: Guard, target: Target, signal: AbortSignal): Promise<Wire> {
    return new Wire(await openSocket(egress, target, signal));
  }

  private constructor(private readonly socket: Socket) {
    super();
    this.on('error', () => undefined);
    socket.on('data', (chunk: Buffer) => this.receive(chunk));
    socket.on('error', (error) => this.destroy(error)).on('close', () => this.destroy());
  }

  connect(): void {
    process.nextTick(() => this.emit('connect'));
  }

  setNoDelay(): void {
    this.socket.setNoDelay();
  }

  override _read(): void {
    this.socket.resume();
  }

  override _write(chunk: Buffer, _encoding: unknown, done: () => void): void {
    this.socket.write(chunk);
    done();
  }

  override _final(done: () => void): void {
    this.socket.end(done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.socket.destroy();
    done(error);
  }

  private receive(chunk: Buffer): void {
    const most = integrationLimits.resultBytes;
    this.receivedBytes += chunk.length;
    try {
      if (this.receivedBytes > most)
        throw new StepFailure('LimitExceeded', `The result is larger than the limit of ${most} bytes.`);
      // The driver throws at a message that it does not know, which would otherwise end the process.
      this.emit('data', chunk);
    } catch (error) {
      this.destroy(error as Error);
    }
  }
}

/** A server notices a closed connection only once the statement is over, so it has to be told. */
export async function cancelStatement(egress: Guard, target: Target, backend: [number, number]): Promise<void> {
  const signal = AbortSignal.timeout(target.connectMs);
  const socket = await openSocket(egress, target, signal);
  socket.resume().write(request(CANCEL_REQUEST, ...backend));
  await once(socket, 'close', { signal }).finally(() => socket.destroy());
}
