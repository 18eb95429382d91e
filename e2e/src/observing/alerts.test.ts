import { mkdtempDisposable, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeWithPromtool } from '@warren/testing/peers/promtool';
import { run } from '../test-support/commands.ts';
import { dashboardQueries } from './test-support/shipped.ts';

describeWithPromtool('by promtool', () => {
  it('each alert fires when it should, and only then', async () => {
    const cases = fileURLToPath(new URL('alert-cases.yaml', import.meta.url));
    expect(await run('promtool', ['test', 'rules', cases])).toContain('SUCCESS');
  });

  it('each query of the dashboard is valid', async () => {
    const folder = await mkdtempDisposable(path.join(tmpdir(), 'warren-rules-'));
    const file = path.join(folder.path, 'rules.yaml');
    const rules = dashboardQueries.map((expr, at) => ({ record: `query_${at}`, expr }));
    await writeFile(file, JSON.stringify({ groups: [{ name: 'dashboard', rules }] }));
    const report = await run('promtool', ['check', 'rules', file]).finally(folder.remove);
    expect(report).toContain(`${rules.length} rules found`);
  });
});
