import { parseJson, Refusal, stringifyJson } from '@warren/contracts';
import { isOutage } from '@warren/event-store';
import { type Bus, connectAmqp, type Handler, type InProcessBroker } from '@warren/messaging';
import type { Logger } from 'pino';
import { type Settings, StartupError } from '../settings.ts';

export const busCodec = { parse: parseJson, stringify: stringifyJson };

/** The bus retries an `Unavailable` for as long as it takes, so an outage never sends a message to the dead letters. */
function reportingOutages<Message, Result, Context>(
  handler: Handler<Message, Result, Context>,
): Handler<Message, Result, Context> {
  return async (message, context) => {
    try {
      return await handler(message, context);
    } catch (error) {
      throw isOutage(error) ? new Refusal('Unavailable', 'The database is not available.') : error;
    }
  };
}

function connect(settings: Settings, broker: InProcessBroker | undefined, logger: Logger): Bus {
  const { AMQP_URL: url, WARREN_BUS_NAMESPACE: namespace } = settings;
  if (url) return connectAmqp(url, { namespace, codec: busCodec, logger });
  if (broker) return broker.connect({ codec: busCodec, logger });
  throw new StartupError('AMQP_URL: Services in separate processes need RabbitMQ. Set it to amqp://user:password@host');
}

export function connectBus(settings: Settings, broker: InProcessBroker | undefined, logger: Logger): Bus {
  const bus = connect(settings, broker, logger);
  const handle = bus.handle.bind(bus);
  const subscribe = bus.subscribe.bind(bus);
  bus.handle = (contract, handler, options) => handle(contract, reportingOutages(handler), options);
  bus.subscribe = (contract, group, handler, options) => subscribe(contract, group, reportingOutages(handler), options);
  return bus;
}
