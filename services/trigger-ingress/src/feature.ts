import type { Provider, Type } from '@nestjs/common';
import type { Storage } from '@warren/event-store';

/** What one folder adds to the service. */
export interface Feature extends Partial<Omit<Storage, 'schema'>> {
  controllers?: Type[];
  providers?: Provider[];
}
