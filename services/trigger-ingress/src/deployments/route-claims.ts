import { pathSegments } from '@warren/contracts';

/** A method and a path, as a trigger's settings give them. */
export interface Route {
  method: string;
  path: string;
}

const PARAMETER = ':';

/** Such as `GET /orders/:`. The names of parameters make no difference to which requests a route takes. */
export const shapeOf = ({ method, path }: Route): string =>
  [`${method} `, ...pathSegments(path).map((segment) => ('literal' in segment ? segment.literal : PARAMETER))].join(
    '/',
  );

export interface Claim {
  organisationId: string;
  /** Its shape. */
  route: string;
}

function canMatchOneRequest(first: string, second: string): boolean {
  const [ours, theirs] = [first.split('/'), second.split('/')];
  return (
    ours.length === theirs.length &&
    ours.every((part, at) => part === theirs[at] || part === PARAMETER || theirs[at] === PARAMETER)
  );
}

/**
 * One organisation may serve both `/orders/:id` and `/orders/latest`. Two may not, because one of them would receive
 * calls that were meant for the other.
 */
export const collide = (first: Claim, second: Claim): boolean =>
  first.organisationId === second.organisationId
    ? first.route === second.route
    : canMatchOneRequest(first.route, second.route);
