import { z } from 'zod';

const managementResources = [
  ...['workflows', 'runs', 'triggers', 'node-types', 'secrets', 'variables', 'keys', 'users', 'me', 'organisations'],
  ...['audit', 'openapi.json', 'schedules', 'llm-configs', 'ai', 'teams', 'agents', 'usage', 'apps', 'addons'],
  ...['queues', 'workers', 'blobs', 'approvals', 'sessions', 'app-platform'],
];

/** Warren's own paths. The list is generous, because a path that a workflow has taken can never be reserved later. */
export const reservedPathPrefixes = [
  ...managementResources.map((resource) => `/api/v1/${resource}`),
  ...['/api/webhook', '/workflows/webhook', '/forms', '/api/chat', '/api/input', '/api/proxy', '/apps'],
  ...['/healthz', '/readyz', '/metrics', '/console', '/assets', '/auth', '/mcp', '/.well-known', '/_warren'],
];

const LITERAL = /^(?!\.+$)[\w.~-]+$/;
const PARAMETER = /^(?::([A-Za-z]\w*)|\{([A-Za-z]\w*)\})$/;

export type PathSegment = { literal: string } | { parameter: string };

/** Reads `/orders/:id` and `/orders/{id}` alike. */
export function pathSegments(path: string): PathSegment[] {
  return path
    .split('/')
    .slice(1)
    .map((segment) => {
      const match = PARAMETER.exec(segment);
      const parameter = match?.[1] ?? match?.[2];
      return parameter === undefined ? { literal: segment } : { parameter };
    });
}

function collidesWith(prefix: string, segments: PathSegment[]): boolean {
  return prefix
    .split('/')
    .slice(1)
    .every((reserved, at) => {
      const segment = segments[at];
      return segment !== undefined && ('parameter' in segment || segment.literal.toLowerCase() === reserved);
    });
}

function faultOf(path: string): string | undefined {
  if (!path.startsWith('/')) return 'Must start with a slash, like `/api/orders`.';
  const segments = pathSegments(path);
  if (segments.some((segment) => 'literal' in segment && !LITERAL.test(segment.literal))) {
    return 'Each segment must be letters, digits and `-_.~`, or a parameter like `:id`.';
  }
  const parameters = segments.flatMap((segment) => ('parameter' in segment ? [segment.parameter] : []));
  if (new Set(parameters).size < parameters.length) return 'Each path parameter needs a name of its own.';
  const reserved = reservedPathPrefixes.find((prefix) => collidesWith(prefix, segments));
  return reserved && `The path collides with Warren's own ${reserved}. Choose another.`;
}

export const endpointPathSchema = z
  .string()
  .max(500)
  .overwrite((path) => path.replace(/(?<=.)\/$/, ''))
  .check(({ value, issues }) => {
    const message = faultOf(value);
    if (message) issues.push({ code: 'custom', input: value, message });
  })
  .describe('The path to serve, such as `/api/orders/:id`.');
