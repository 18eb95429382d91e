export { BusServer } from './bus-server.ts';
export { type HandlerDecorator, OnEvent, OnNotice, Rpc } from './decorators.ts';
