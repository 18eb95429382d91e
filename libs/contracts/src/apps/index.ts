export * from './app.ts';
export * from './local-runs.ts';
export * from './location.ts';
export * from './management.ts';
export * from './manifest.ts';
