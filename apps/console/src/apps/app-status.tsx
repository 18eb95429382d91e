import type { AppState, AppSummary } from '@warren/contracts';
import { StatusBadge, type Tone } from '../ui/index.ts';

const TONES: Record<AppState, Tone> = {
  running: 'green',
  local: 'green',
  deploying: 'blue',
  failed: 'red',
  stopped: 'gray',
};

export const appPath = ({ id }: { id: string }): string => `/apps/${encodeURIComponent(id)}`;

export const readEvery = (apps: AppSummary[] = []): number =>
  apps.some(({ state }) => state === 'deploying') ? 1000 : 10_000;

export const AppStatus = ({ state }: { state: AppState }) => (
  <StatusBadge status={state} tone={TONES[state]} label={state === 'local' ? 'Running locally' : undefined} />
);
