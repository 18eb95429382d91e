import type { Feature } from '@warren/runtime';
import { ApprovalRoute } from './approval-route.ts';

export const approvals: Feature = { providers: [ApprovalRoute] };
