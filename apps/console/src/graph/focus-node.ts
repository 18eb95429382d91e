/** Puts the keyboard on a node's card. A screen has one workflow canvas at most. */
export function focusNode(id: string): void {
  document.querySelector<HTMLElement>(`[data-node="${CSS.escape(id)}"]`)?.focus({ preventScroll: true });
}
