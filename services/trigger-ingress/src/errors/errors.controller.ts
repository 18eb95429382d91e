import { Controller } from '@nestjs/common';
import { runFailed } from '@warren/contracts';
import type { PayloadOf } from '@warren/messaging';
import { OnEvent } from '@warren/messaging/nest';
import { ErrorTriggers } from './error-triggers.ts';

@Controller()
export class ErrorsController {
  constructor(private readonly triggers: ErrorTriggers) {}

  @OnEvent(runFailed, 'trigger-ingress', { concurrency: 16 })
  failed(end: PayloadOf<typeof runFailed>): Promise<void> {
    return this.triggers.raiseForRun(end);
  }
}
