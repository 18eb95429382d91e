import type { Feature } from '@warren/runtime';
import { MultiModalKind } from './multi-modal-kind.ts';
import { Sources } from './sources.ts';

export { MultiModalKind };

export const multiModalFeature: Feature = { providers: [MultiModalKind, Sources] };
