import { useEffect, useRef, useState } from 'react';
import { type ChatSettings, type Message, type Reply, streamChat } from './stream-chat.ts';

export interface Exchange {
  question: string;
  /** The configuration that was asked. */
  model: string;
  reply: Reply;
  /** Unset while the reply is arriving. */
  end?: { milliseconds: number; wasStopped: boolean };
}

const messagesOf = ({ question, reply: { content } }: Exchange): Message[] =>
  content
    ? [
        { role: 'user', content: question },
        { role: 'assistant', content },
      ]
    : [];

export function useConversation() {
  const [exchanges, setExchanges] = useState<Exchange[]>([]);
  const [error, setError] = useState<unknown>();
  const call = useRef<AbortController>(null);
  const stop = () => call.current?.abort();
  useEffect(() => stop, []);

  /** Resolves to whether the conversation took the question, which it does not if no reply began. */
  async function ask(question: string, instructions: string, settings: ChatSettings): Promise<boolean> {
    const { signal } = (call.current = new AbortController());
    const startedAt = performance.now();
    const system: Message[] = instructions.trim() ? [{ role: 'system', content: instructions }] : [];
    const messages: Message[] = [...system, ...exchanges.flatMap(messagesOf), { role: 'user', content: question }];
    let reply: Reply = { content: '' };
    const show = (end?: Exchange['end']) =>
      setExchanges([...exchanges, { question, model: settings.model, reply, end }]);

    setError(undefined);
    show();
    try {
      for await (reply of streamChat(settings, messages, signal)) show();
    } catch (failure) {
      if (!signal.aborted) setError(failure);
      if (reply.content === '') {
        setExchanges(exchanges);
        return false;
      }
    }
    show({ milliseconds: performance.now() - startedAt, wasStopped: signal.aborted });
    return true;
  }

  function clear() {
    setExchanges([]);
    setError(undefined);
  }

  return { exchanges, error, isAnswering: exchanges.some(({ end }) => !end), ask, stop, clear };
}
