import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../shell/paths.ts';

/** By its end, because the ids of runs that are close in time begin alike. */
export const shortId = (id: string): string => id.slice(-8);

export function RunLink({ id, children }: { id: string; children?: ReactNode }) {
  return (
    <Anchor component={Link} to={paths.run(id)} inherit underline="always" ff={children ? undefined : 'monospace'}>
      {children ?? shortId(id)}
    </Anchor>
  );
}
