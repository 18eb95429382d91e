import { type Deployment, httpMethods, pathSegments } from '@warren/contracts';
import createRouter, { type HTTPMethod } from 'find-my-way';
import { type Route, shapeOf } from './route-claims.ts';

export interface Listing {
  deployment: Deployment;
  routes: Route[];
  claimedAt: Date;
}

/** A path such as `/api/webhook/:workflowId`, at which every trigger of one type listens. */
export interface SharedPath {
  type: string;
  path: string;
}

export interface Match {
  deployment: Deployment;
  params: Record<string, string | undefined>;
}

const routerPath = (path: string) =>
  pathSegments(path)
    .map((segment) => ('literal' in segment ? `/${segment.literal}` : `/:${segment.parameter}`))
    .join('');

// The routers are only asked what matches, so their handlers never run.
const unused = () => undefined;
const newRouter = () => createRouter({ ignoreTrailingSlash: true, maxParamLength: 1000, querystringParser: unused });

/** The deployments at one moment, by id and by the requests that they take. */
export class Directory {
  private readonly byId = new Map<string, Deployment>();
  private readonly shadowed = new Set<string>();
  private readonly ownRoutes = newRouter();
  private readonly sharedRoutes = newRouter();

  constructor(listings: Listing[], sharedPaths: SharedPath[]) {
    for (const { type, path } of sharedPaths) this.sharedRoutes.all(path, unused, { type });
    const taken = new Set<string>();
    // Two workflows can hold one route if a reservation ran out before its deployment arrived. The first keeps it.
    for (const { deployment, routes } of listings.toSorted((a, b) => a.claimedAt.getTime() - b.claimedAt.getTime())) {
      this.byId.set(deployment.workflowId, deployment);
      for (const route of routes) {
        if (taken.has(shapeOf(route))) this.shadowed.add(deployment.workflowId);
        else this.ownRoutes.on(route.method as HTTPMethod, routerPath(route.path), unused, deployment);
        taken.add(shapeOf(route));
      }
    }
  }

  get(workflowId: string): Deployment | undefined {
    return this.byId.get(workflowId);
  }

  ofType(type: string): Deployment[] {
    return [...this.byId.values()].filter(({ trigger }) => trigger.type === type);
  }

  isShadowed(workflowId: string): boolean {
    return this.shadowed.has(workflowId);
  }

  match(method: string, path: string): Match | undefined {
    const own = this.ownRoutes.find(method as HTTPMethod, path);
    if (own) return { deployment: own.store as Deployment, params: own.params };
    const shared = this.sharedRoutes.find(method as HTTPMethod, path);
    if (!shared) return undefined;
    const deployment = this.byId.get(shared.params.workflowId?.toLowerCase() ?? '');
    const { type } = shared.store as { type: string };
    return deployment?.trigger.type === type ? { deployment, params: shared.params } : undefined;
  }

  /** The methods for which an enabled workflow serves `path`. */
  methodsAt(path: string): string[] {
    return httpMethods.filter((method) => this.match(method, path)?.deployment.state === 'enabled');
  }
}
