import { Controller } from '@nestjs/common';
import { locateIngress } from '@warren/contracts';
import { Rpc } from '@warren/messaging/nest';
import { Forwarding } from './forwarding.ts';

@Controller()
export class ForwardingController {
  constructor(private readonly forwarding: Forwarding) {}

  @Rpc(locateIngress)
  locate() {
    const { url, token } = this.forwarding;
    return { url, token };
  }
}
