import * as rpc from '@warren/contracts';
import { type Route, route } from './route.ts';

/** For routes that wait for the Kubernetes API, or for the AI gateway's list of models. */
const timeoutMs = 25_000;

export const appRoutesByTag: Record<string, Route[]> = {
  Apps: [
    route('GET /app-platform', rpc.getAppPlatform, {
      id: 'getAppPlatform',
      summary: 'Say whether there is a cluster for apps, and where to push their images.',
    }),
    route('GET /apps', rpc.listApps, { id: 'listApps', summary: 'List apps.' }),
    route('POST /apps', rpc.deployApp, {
      id: 'deployApp',
      summary: 'Create an app, or add a revision to the one with that name, and start to roll it out.',
      status: 202,
      timeoutMs,
    }),
    route('POST /apps/read-files', rpc.readAppFiles, {
      id: 'readAppFiles',
      summary: 'Read the text of a manifest and a .env file into the form that a deployment takes.',
    }),
    route('POST /apps/preview', rpc.previewApp, {
      id: 'previewApp',
      summary: 'Check a deployment, and show the variables that it would give.',
      timeoutMs,
    }),
    route('GET /apps/{app}', rpc.getApp, { id: 'getApp', summary: 'Get an app with its variables and revisions.' }),
    route('PATCH /apps/{app}', rpc.changeApp, {
      id: 'changeApp',
      summary: 'Change variables and bindings for the next deployment, or who may see the app.',
    }),
    route('DELETE /apps/{app}', rpc.deleteApp, { id: 'deleteApp', summary: 'Delete an app, its secrets and its key.' }),
    route('POST /apps/{app}/redeploy', rpc.redeployApp, {
      id: 'redeployApp',
      summary: 'Roll the pods, with the changes that are pending and maybe a new image.',
      status: 202,
      timeoutMs,
    }),
    route('POST /apps/{app}/rollback', rpc.rollBackApp, {
      id: 'rollBackApp',
      summary: "Deploy an earlier revision's image, variables and bindings.",
      status: 202,
      timeoutMs,
    }),
    route('GET /apps/{app}/pods', rpc.listAppPods, { id: 'listAppPods', summary: "List an app's pods.", timeoutMs }),
    route('GET /apps/{app}/logs', rpc.readAppLogs, { id: 'readAppLogs', summary: "Read an app's logs.", timeoutMs }),
  ],
  'Local runs of apps': [
    route('POST /apps/local-runs', rpc.startLocalRun, {
      id: 'startLocalRun',
      summary: "Put a local process behind an app's proxy, and get its STRONGLY_SERVICES.",
      status: 201,
      timeoutMs,
    }),
    route('PUT /apps/{app}/local-runs/{runId}', rpc.renewLocalRun, {
      id: 'renewLocalRun',
      summary: "Renew a local run's lease.",
    }),
    route('DELETE /apps/{app}/local-runs/{runId}', rpc.endLocalRun, { id: 'endLocalRun', summary: 'End a local run.' }),
  ],
};
