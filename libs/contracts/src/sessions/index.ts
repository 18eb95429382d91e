export * from './oidc.ts';
export * from './passwords.ts';
export * from './sessions.ts';
export * from './viewers.ts';
