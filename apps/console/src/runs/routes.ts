import { paths } from '../shell/paths.ts';
import { screen } from '../shell/screen.ts';

export const runRoutes = [
  screen(paths.runs, async () => (await import('./list/runs-screen.tsx')).RunsScreen),
  screen(`${paths.runs}/:runId`, async () => (await import('./view/run-screen.tsx')).RunScreen),
  screen(paths.approvals, async () => (await import('./approvals/approvals-screen.tsx')).ApprovalsScreen),
];
