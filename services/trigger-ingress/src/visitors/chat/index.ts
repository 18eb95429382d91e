import type { Feature } from '@warren/runtime';
import { ChatKind } from './chat-kind.ts';
import { ChatController } from './chat.controller.ts';
import { ReplyWatch } from './reply-watch.ts';
import { Sessions } from './sessions.ts';
import { chatMigration, turns } from './turns.ts';

export { ChatKind };

export const chatFeature: Feature = {
  controllers: [ChatController],
  providers: [ChatKind, ReplyWatch, Sessions],
  tables: [turns],
  migrations: [chatMigration],
};
