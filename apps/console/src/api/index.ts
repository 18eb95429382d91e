export { api, apiUrl, type Query, request } from './client.ts';
export { basePath, styleNonce } from './page.ts';
export { ApiError, describeFault, explain, type Fault, fieldErrors, fieldFault } from './problem.ts';
export { type Pages, queryClient, readAll, useAction, useAll, useApi, usePages } from './queries.ts';
export { useCan, useSession } from './session.ts';
export * from './workflows.ts';
