import type { Feature } from '@warren/runtime';
import { ErrorTriggers } from './error-triggers.ts';
import { ErrorsController } from './errors.controller.ts';

export const errors: Feature = { controllers: [ErrorsController], providers: [ErrorTriggers] };
