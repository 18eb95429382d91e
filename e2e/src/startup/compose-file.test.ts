import { readFileSync } from 'node:fs';
import { serviceNames } from '@warren/contracts';
import { parse } from 'yaml';

// Compose 1 forgives a key that is given twice, and Compose 2 does not.
it('is strict YAML, with a container for each service and one published port', () => {
  const { services } = parse(readFileSync(new URL('../../../docker-compose.yml', import.meta.url), 'utf8'), {
    merge: true,
  });
  expect(Object.keys(services).sort()).toEqual([...serviceNames, 'postgres', 'rabbitmq'].sort());
  expect(Object.values(services).flatMap(({ ports = [] }) => ports)).toHaveLength(1);
});
