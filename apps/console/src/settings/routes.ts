import { paths } from '../shell/paths.ts';
import { screen } from '../shell/screen.ts';

export const settingsRoutes = [
  screen(paths.secrets, async () => (await import('./secrets-screen.tsx')).SecretsScreen),
  screen(paths.variables, async () => (await import('./variables-screen.tsx')).VariablesScreen),
  screen(paths.keys, async () => (await import('./keys-screen.tsx')).KeysScreen),
  screen(paths.workers, async () => (await import('./workers-screen.tsx')).WorkersScreen),
  screen(paths.members, async () => (await import('./members-screen.tsx')).MembersScreen),
  screen(paths.audit, async () => (await import('./audit-screen.tsx')).AuditScreen),
  screen(paths.account, async () => (await import('./account-screen.tsx')).AccountScreen),
];
