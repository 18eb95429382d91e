import type { z } from 'zod';
import type { deploymentViewSchema } from '../../api/index.ts';
import { notifyDone, revealOnce } from '../../ui/index.ts';

export function announce({ version, url, secret, warnings }: z.infer<typeof deploymentViewSchema>): void {
  notifyDone([`Version ${version} is deployed.`, ...warnings].join(' '));
  if (secret === undefined) return;
  revealOnce({
    title: "The webhook's secret",
    note: 'The sender signs each delivery with it.',
    values: { ...(url && { URL: url }), Secret: secret },
  });
}
