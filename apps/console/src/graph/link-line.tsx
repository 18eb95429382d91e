import { ActionIcon } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import { BaseEdge, EdgeLabelRenderer, type EdgeProps } from '@xyflow/react';
import { use } from 'react';
import { CanvasContext } from './canvas-context.ts';
import { handleIdOf, type LinkEdge, outletOfLink } from './elements.ts';
import classes from './graph.module.css';
import type { Point } from './layout.ts';
import { ERROR_PORT } from './workflow-graph.ts';

/** Leaves and reaches each point straight down. */
function pathThrough(points: Point[]): string {
  const curves = points.map(({ x, y }, at) => {
    const last = points[at - 1];
    if (!last) return `M${x},${y}`;
    const middle = (last.y + y) / 2;
    return `C${last.x},${middle} ${x},${middle} ${x},${y}`;
  });
  return curves.join(' ');
}

export function LinkLine({ sourceX, sourceY, targetX, targetY, data }: EdgeProps<LinkEdge>) {
  const { onDisconnect } = use(CanvasContext);
  if (!data) return null;
  const { link, bends, state } = data;
  const middle = bends[Math.floor(bends.length / 2)] ?? { x: (sourceX + targetX) / 2, y: (sourceY + targetY) / 2 };
  const atMiddle = { transform: `translate(-50%, -50%) translate(${middle.x}px, ${middle.y}px)` };
  return (
    <g
      className={classes.link}
      data-kind={link.port === ERROR_PORT ? 'error' : link.kind}
      data-state={state}
      data-outlet={handleIdOf(outletOfLink(link))}
      data-before={link.target}
    >
      <BaseEdge
        path={pathThrough([{ x: sourceX, y: sourceY }, ...bends, { x: targetX, y: targetY }])}
        interactionWidth={28}
      />
      {link.port === ERROR_PORT && (
        <EdgeLabelRenderer>
          <span className={classes.linkLabel} style={atMiddle}>
            error
          </span>
        </EdgeLabelRenderer>
      )}
      {state === 'selected' && (
        <EdgeLabelRenderer>
          <div className={`${classes.linkAction} nopan`} style={atMiddle}>
            <ActionIcon
              variant="default"
              radius="xl"
              aria-label={`Remove the link ${link.id}`}
              onClick={() => onDisconnect?.(link)}
            >
              <IconX size={14} />
            </ActionIcon>
          </div>
        </EdgeLabelRenderer>
      )}
    </g>
  );
}
