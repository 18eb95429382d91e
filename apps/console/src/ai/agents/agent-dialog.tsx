import { NativeSelect, NumberInput, SimpleGrid, TagsInput, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { type Agent, compactionPresets } from '@warren/contracts';
import { useAll, workflowViewSchema } from '../../api/index.ts';
import { ErrorPanel, FormDialog, sentenceCase, UnsavedGuard } from '../../ui/index.ts';
import { numberOf, typed, useLlms, useSaveEntry, useTeams } from '../catalogue.ts';

const PRESETS = Object.keys(compactionPresets).map((value) => ({ value, label: sentenceCase(value) }));

interface AgentDialogProps {
  agent?: Agent;
  /** That of a new agent. */
  team?: string;
  onClose: () => void;
}

export function AgentDialog({ agent, team, onClose }: AgentDialogProps) {
  const [llms, teams, workflows] = [useLlms(), useTeams(), useAll('/workflows', workflowViewSchema)];
  const form = useForm({
    initialValues: {
      name: agent?.name ?? '',
      team: (agent ? agent.team : team) ?? '',
      llm: agent?.llm ?? '',
      instructions: agent?.instructions ?? '',
      tools: agent?.tools ?? [],
      maxTurns: typed(agent?.maxTurns),
      temperature: typed(agent?.temperature),
      maxTokens: typed(agent?.maxTokens),
      compaction: {
        preset: agent?.compaction.preset ?? 'balanced',
        triggerCount: typed(agent?.compaction.triggerCount),
        keepRecent: typed(agent?.compaction.keepRecent),
      },
    },
  });
  const { save, submitLabel } = useSaveEntry({ list: '/agents', entry: agent, form, onSaved: onClose });
  const { values } = form;
  const inherited = teams.data?.find(({ name }) => name === values.team)?.llm;

  function submit() {
    const { preset, triggerCount, keepRecent } = values.compaction;
    save.mutate({
      ...values,
      team: values.team || null,
      llm: values.llm || null,
      maxTurns: numberOf(values.maxTurns),
      temperature: numberOf(values.temperature),
      maxTokens: numberOf(values.maxTokens),
      compaction: { preset, triggerCount: numberOf(triggerCount), keepRecent: numberOf(keepRecent) },
    });
  }

  const count = { min: 1, allowDecimal: false, hideControls: true };
  return (
    <FormDialog
      title={agent ? `Edit ${agent.name}` : 'New agent'}
      size="lg"
      action={save}
      onSubmit={submit}
      {...{ submitLabel, onClose }}
    >
      <UnsavedGuard when={form.isDirty()} />
      {!agent && <TextInput label="Name" required pattern=".*\S.*" data-autofocus {...form.getInputProps('name')} />}
      <SimpleGrid cols={{ xs: 2 }}>
        <NativeSelect
          label="Team"
          data={[{ value: '', label: 'None' }, ...(teams.data ?? []).map(({ name }) => name)]}
          {...form.getInputProps('team')}
        />
        <NativeSelect
          label="LLM"
          data={[
            { value: '', label: inherited ? `The team's (${inherited})` : "The team's (none yet)" },
            ...(llms.data ?? []).map(({ name }) => name),
          ]}
          {...form.getInputProps('llm')}
        />
      </SimpleGrid>
      <ErrorPanel error={teams.error ?? llms.error} />
      <Textarea
        label="Instructions"
        description="The system prompt."
        autosize
        minRows={4}
        maxRows={14}
        {...form.getInputProps('instructions')}
      />
      <TagsInput
        label="Tools"
        description="The workflows that it may call."
        data={workflows.data?.map(({ name }) => name)}
        splitChars={[]}
        limit={20}
        {...form.getInputProps('tools')}
      />
      <SimpleGrid cols={{ xs: 3 }}>
        <NumberInput label="Max turns" placeholder="10" {...count} {...form.getInputProps('maxTurns')} />
        <NumberInput
          label="Temperature"
          placeholder="The provider's"
          hideControls
          {...form.getInputProps('temperature')}
        />
        <NumberInput label="Max tokens" placeholder="The provider's" {...count} {...form.getInputProps('maxTokens')} />
        <NativeSelect label="Compaction" data={PRESETS} {...form.getInputProps('compaction.preset')} />
        <NumberInput
          label="Compact at (messages)"
          placeholder="The preset's"
          {...count}
          {...form.getInputProps('compaction.triggerCount')}
        />
        <NumberInput
          label="Recent messages kept"
          placeholder="The preset's"
          {...count}
          {...form.getInputProps('compaction.keepRecent')}
        />
      </SimpleGrid>
    </FormDialog>
  );
}
