import type { Viewport } from '@xyflow/react';
import type { Box, Layout } from './layout.ts';
import { TRIGGER } from './workflow-graph.ts';

interface Size {
  width: number;
  height: number;
}

const MARGIN = 36;
const SMALLEST_LEGIBLE_ZOOM = 0.6;

const zoomToFit = (layout: Layout, { width, height }: Size) =>
  Math.min(1, (width - 2 * MARGIN) / layout.width, (height - 2 * MARGIN) / layout.height);

export const fitsLegibly = (layout: Layout, size: Size): boolean => zoomToFit(layout, size) >= SMALLEST_LEGIBLE_ZOOM;

/** The whole graph if it can be read so, and else its beginning. */
export function openingView(layout: Layout, size: Size): Viewport {
  const zoom = Math.max(zoomToFit(layout, size), SMALLEST_LEGIBLE_ZOOM);
  const trigger = layout.cards.get(TRIGGER);
  const centre = layout.width * zoom > size.width && trigger ? trigger.x + trigger.width / 2 : layout.width / 2;
  return { zoom, x: size.width / 2 - centre * zoom, y: MARGIN };
}

/** Pans no further than it must for the box to be seen. */
export function viewShowing(box: Box, { x, y, zoom }: Viewport, size: Size): Viewport {
  const along = (offset: number, start: number, length: number, room: number) =>
    Math.max(Math.min(offset, room - MARGIN - (start + length) * zoom), MARGIN - start * zoom);
  return { zoom, x: along(x, box.x, box.width, size.width), y: along(y, box.y, box.height, size.height) };
}
