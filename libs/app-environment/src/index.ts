export * from './dotenv.ts';
export * from './platform.ts';
export * from './resolve.ts';
export * from './services.ts';
export * from './sizes.ts';
export * from './static-config.ts';
