import type { Feature } from '../feature.ts';
import { ApprovalRoute } from './approval-route.ts';

export const approvals: Feature = { providers: [ApprovalRoute] };
