import type { AppManifest } from '@warren/contracts';
import type { V1Container } from '@warren/kube';

const REQUESTS = { cpu: '25m', memory: '64Mi' };
const MEMORY_LIMIT = '1Gi';

const UNITS: Record<string, number> = { m: 1e-3, M: 1e6, G: 1e9, Mi: 2 ** 20, Gi: 2 ** 30 };
const amountOf = (quantity: string) => parseFloat(quantity) * (UNITS[quantity.replace(/^[\d.]+/, '')] ?? 1);
const atMost = (request: string, limit = request) => (amountOf(limit) < amountOf(request) ? limit : request);

/** The manifest gives limits. Requests stay small so that many apps fit a node, and Kubernetes refuses one past its limit. */
export function resourcesOf({ cpu, memory = MEMORY_LIMIT }: AppManifest['resources'] = {}): V1Container['resources'] {
  return {
    requests: { cpu: atMost(REQUESTS.cpu, cpu), memory: atMost(REQUESTS.memory, memory) },
    limits: { memory, ...(cpu && { cpu }) },
  };
}
