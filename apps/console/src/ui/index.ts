// Charts and the code editor are large, so the screens that need them import their files directly.
export { confirm } from './confirm.tsx';
export { CopyField, CopyIcon, revealOnce } from './copy.tsx';
export { downloadText } from './download.ts';
export { useFocusReturn } from './focus-return.ts';
export { FormDialog } from './form-dialog.tsx';
export * from './format.ts';
export { JsonViewer } from './json-viewer.tsx';
export { notifyDone, notifyFailure } from './notify.ts';
export { Page, PageHeader, Section } from './page.tsx';
export { Empty, ErrorPanel, Loaded, Loading } from './states.tsx';
export { StatusBadge, type Tone, toneOf } from './status-badge.tsx';
export { type Column, DataTable, PagedTable } from './table.tsx';
export { Time } from './time.tsx';
export { SAVED, UnsavedGuard } from './unsaved-guard.tsx';
export { useIsOnTop } from './use-is-on-top.ts';
