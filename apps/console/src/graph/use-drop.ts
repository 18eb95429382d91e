import { type DragEvent, useRef } from 'react';
import { outletOf } from './elements.ts';
import { type CanvasEditing, DRAGGED_TYPE } from './props.ts';

const targetOf = ({ target }: DragEvent) => (target as Element).closest<HTMLElement | SVGElement>('[data-outlet]');

/** Handlers for what is dragged from the palette. The mark is set on the element, as no state should follow a pointer. */
export function useDrop(editing: CanvasEditing | undefined) {
  const marked = useRef<Element | null>(null);
  function mark(element: Element | null) {
    if (marked.current === element) return;
    marked.current?.removeAttribute('data-over');
    element?.setAttribute('data-over', '');
    marked.current = element;
  }
  return {
    onDragOver(event: DragEvent) {
      if (!editing || !event.dataTransfer.types.includes(DRAGGED_TYPE)) return;
      event.preventDefault();
      mark(targetOf(event));
    },
    onDragLeave: () => mark(null),
    onDrop(event: DragEvent) {
      const type = event.dataTransfer.getData(DRAGGED_TYPE);
      if (!editing || type === '') return;
      event.preventDefault();
      mark(null);
      const { outlet, before } = targetOf(event)?.dataset ?? {};
      editing.onDrop(type, outlet === undefined ? undefined : { ...outletOf(outlet), before });
    },
  };
}
