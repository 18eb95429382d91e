import { Button, Group, NativeSelect, NumberInput, Paper, Stack, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconCpu } from '@tabler/icons-react';
import type { LlmConfig } from '@warren/contracts';
import { type KeyboardEvent, useState } from 'react';
import { Link } from 'react-router';
import { useCan } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { confirm, Empty, ErrorPanel, Loaded, Page, UnsavedGuard } from '../../ui/index.ts';
import { numberOf, typed, useAgents, useLlms } from '../catalogue.ts';
import classes from './playground.module.css';
import { Transcript } from './transcript.tsx';
import { useConversation } from './use-conversation.ts';

function Playground({ configs }: { configs: LlmConfig[] }) {
  const agents = useAgents().data?.filter(({ resolvedLlm }) => resolvedLlm) ?? [];
  const form = useForm({
    initialValues: {
      model: '',
      instructions: '',
      temperature: typed(null),
      maxTokens: typed(null),
    },
  });
  const { exchanges, error, isAnswering, ask, stop, clear } = useConversation();
  const [draft, setDraft] = useState('');
  const model = (configs.find(({ name }) => name === form.values.model) ?? configs[0])?.name ?? '';

  async function send() {
    if (isAnswering || draft.trim() === '') return;
    const { instructions, temperature, maxTokens } = form.values;
    setDraft('');
    const settings = { model, temperature: numberOf(temperature), max_tokens: numberOf(maxTokens) };
    if (!(await ask(draft, instructions, settings))) setDraft((since) => (since ? `${draft}\n${since}` : draft));
  }

  function sendOnEnter(event: KeyboardEvent) {
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    void send();
  }

  function startFrom(name: string) {
    const agent = agents.find((each) => each.name === name);
    if (!agent?.resolvedLlm) return;
    const { resolvedLlm, instructions, temperature, maxTokens } = agent;
    form.setValues({
      model: resolvedLlm.name,
      instructions,
      temperature: typed(temperature),
      maxTokens: typed(maxTokens),
    });
  }

  const askToClear = () =>
    confirm({ title: 'Clear the conversation?', message: 'The settings stay.', action: 'Clear', onConfirm: clear });

  return (
    <div className={classes.playground}>
      <UnsavedGuard when={draft.trim() !== ''} />
      <Paper withBorder className={classes.chat}>
        <Transcript exchanges={exchanges} isAnswering={isAnswering} />
        <Stack gap="xs" className={classes.composer}>
          <ErrorPanel error={error} />
          <Group gap="xs" align="flex-end">
            <Textarea
              aria-label="Message"
              placeholder="Write a message. Enter sends it, and Shift+Enter starts a line."
              flex={1}
              autosize
              maxRows={8}
              value={draft}
              onChange={({ currentTarget }) => setDraft(currentTarget.value)}
              onKeyDown={sendOnEnter}
            />
            <Button variant={isAnswering ? 'default' : 'filled'} onClick={isAnswering ? stop : () => void send()}>
              {isAnswering ? 'Stop' : 'Send'}
            </Button>
          </Group>
        </Stack>
      </Paper>
      <Paper withBorder p="md" component="aside" aria-label="Settings" className={classes.settings}>
        <Stack>
          <NativeSelect
            label="LLM"
            data={configs.map(({ name }) => name)}
            {...form.getInputProps('model')}
            value={model}
          />
          <Textarea label="Instructions" autosize minRows={5} maxRows={12} {...form.getInputProps('instructions')} />
          <NumberInput
            label="Temperature"
            placeholder="The provider's"
            hideControls
            {...form.getInputProps('temperature')}
          />
          <NumberInput
            label="Max tokens"
            placeholder="The provider's"
            allowDecimal={false}
            hideControls
            {...form.getInputProps('maxTokens')}
          />
          {agents.length > 0 && (
            <NativeSelect
              label="Copy an agent's settings"
              description="Its tools are not called here."
              data={[{ value: '', label: 'Choose an agent' }, ...agents.map(({ name }) => name)]}
              onChange={({ currentTarget }) => startFrom(currentTarget.value)}
            />
          )}
          <Button variant="default" disabled={isAnswering || exchanges.length === 0} onClick={askToClear}>
            Clear the conversation
          </Button>
        </Stack>
      </Paper>
    </div>
  );
}

export function PlaygroundScreen() {
  const llms = useLlms();
  const canChat = useCan('ai-gateway:inference');
  const toLlms = (
    <Button component={Link} to={paths.llms}>
      Go to LLM configurations
    </Button>
  );
  return (
    <Page fill title="Playground" description="Chat with a model through the AI gateway, as yourself.">
      {canChat ? (
        <Loaded query={llms}>
          {(configs) =>
            configs.length > 0 ? (
              <Playground configs={configs} />
            ) : (
              <Paper withBorder>
                <Empty icon={IconCpu} title="There is no model to chat with" action={toLlms}>
                  Add an LLM configuration first.
                </Empty>
              </Paper>
            )
          }
        </Loaded>
      ) : (
        <Empty title="Your role cannot call models">Ask an admin of your organisation for one that can.</Empty>
      )}
    </Page>
  );
}
