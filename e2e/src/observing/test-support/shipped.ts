import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { ROOT } from '../../test-support/commands.ts';

const read = (file) => readFileSync(path.join(ROOT, 'deploy/helm/warren/files/monitoring', file), 'utf8');

export const alertQueries = parse(read('alerts.yaml')).groups.flatMap(({ rules }) => rules.map(({ expr }) => expr));

/** With Grafana's variables filled in. */
export const dashboardQueries = JSON.parse(read('dashboard.json'))
  .panels.flatMap(({ targets }) => targets)
  .map(({ expr }) => expr.replaceAll('$namespace', '.*').replaceAll('$__rate_interval', '1m'));
