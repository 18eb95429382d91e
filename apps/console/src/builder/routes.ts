import { paths } from '../shell/paths.ts';
import { screen } from '../shell/screen.ts';

const builder = () => import('./builder-screen.tsx');

export const builderRoutes = [
  screen(paths.workflows, async () => (await import('./list/workflows-screen.tsx')).WorkflowsScreen),
  screen(paths.newWorkflow, async () => (await builder()).NewWorkflowScreen),
  screen('/workflows/:workflowId', async () => (await builder()).WorkflowScreen),
];
