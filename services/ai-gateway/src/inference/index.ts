import type { Feature } from '@warren/runtime';
import { Upstream } from '../upstream/index.ts';
import { Accounting } from './accounting.ts';
import { Callers } from './http/callers.ts';
import { Front } from './http/front.ts';
import { Models } from './http/models.ts';
import { InferenceController } from './inference.controller.ts';
import { Inference } from './inference.ts';
import { InferenceMetrics } from './metrics.ts';
import { Routing } from './routing.ts';

export const inference: Feature = {
  controllers: [InferenceController],
  providers: [...[Front, Callers, Models], ...[Inference, Routing, Accounting, InferenceMetrics, Upstream]],
};
