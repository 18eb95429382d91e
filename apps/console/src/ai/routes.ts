import type { RouteObject } from 'react-router';
import { paths } from '../shell/paths.ts';
import { screen } from '../shell/screen.ts';

export const aiRoutes: RouteObject[] = [
  screen(paths.teams, async () => (await import('./teams/teams-screen.tsx')).TeamsScreen),
  screen(`${paths.teams}/builder`, async () => (await import('./teams/builder-screen.tsx')).BuilderScreen),
  screen(paths.agents, async () => (await import('./agents/agents-screen.tsx')).AgentsScreen),
  screen(paths.llms, async () => (await import('./llms/llms-screen.tsx')).LlmsScreen),
  screen(paths.playground, async () => (await import('./playground/playground-screen.tsx')).PlaygroundScreen),
  screen(paths.usage, async () => (await import('./usage/usage-screen.tsx')).UsageScreen),
];
