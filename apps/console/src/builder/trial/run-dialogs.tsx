import { Input, Text, Textarea } from '@mantine/core';
import { type Json, limits, parseUserJson, startRun, startTestRun, stringifyJson } from '@warren/contracts';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { api, useAction } from '../../api/index.ts';
import { mapOf, textOf } from '../../graph/workflow-graph.ts';
import { paths } from '../../shell/paths.ts';
import { CodeEditor } from '../../ui/code-editor.tsx';
import { FormDialog, notifyDone } from '../../ui/index.ts';
import type { Draft, LiveWorkflow } from '../editor/use-draft.ts';
import type { Runs } from './use-runs.ts';

const LONGEST_SAMPLE = 200_000;

interface RunDialogProps {
  title: string;
  note: string;
  sample: Json;
  promptsForTask: boolean;
  start: (order: { input: Json; taskDescription?: string }) => Promise<void>;
  onClose: () => void;
}

function RunDialog({ title, note, sample, promptsForTask, start, onClose }: RunDialogProps) {
  const [text, setText] = useState(() => {
    const written = stringifyJson(sample, 2);
    return written.length > LONGEST_SAMPLE ? '{}' : written;
  });
  const [task, setTask] = useState(textOf(mapOf(sample).taskDescription));
  const [fault, setFault] = useState<string>();
  const action = useAction(start, { inline: true, onSuccess: onClose });

  function submit() {
    try {
      const input = text.trim() === '' ? {} : parseUserJson(text);
      setFault(undefined);
      action.mutate({ input, taskDescription: promptsForTask ? task : undefined });
    } catch (error) {
      setFault(`This is not JSON: ${(error as Error).message}. Check the commas, quotes and brackets.`);
    }
  }

  return (
    <FormDialog size="lg" submitLabel="Run" onSubmit={submit} {...{ title, action, onClose }}>
      <Text size="sm">{note}</Text>
      {promptsForTask && (
        <Textarea
          required
          data-autofocus
          label="Task description"
          rows={3}
          maxLength={limits.taskDescriptionLength}
          value={task}
          onChange={({ currentTarget }) => setTask(currentTarget.value)}
        />
      )}
      <Input.Wrapper
        labelElement="div"
        label="Input"
        description="What the nodes read as trigger, in JSON."
        error={fault}
      >
        <div style={{ marginBlock: 6 }}>
          <CodeEditor label="Input" language="json" value={text} onChange={setText} />
        </div>
      </Input.Wrapper>
    </FormDialog>
  );
}

export function TestRunDialog({ draft, runs, onClose }: { draft: Draft; runs: Runs; onClose: () => void }) {
  const { source, graph } = draft;
  const blank: Json = graph.nodes[0]?.type === 'webhook' ? { body: {}, headers: {} } : {};
  return (
    <RunDialog
      title="Test run"
      note="Runs the draft once, and deploys nothing. Its nodes act for real: they send requests and mail, and write to databases."
      sample={runs.latest?.trigger ?? blank}
      promptsForTask={graph.promptsForTask}
      start={async (order) =>
        runs.follow((await api.post('/runs/test', startTestRun.reply, { source, ...order })).runId)
      }
      onClose={onClose}
    />
  );
}

export function LiveRunDialog({ live, onClose }: { live: LiveWorkflow; onClose: () => void }) {
  const navigate = useNavigate();
  return (
    <RunDialog
      title={`Run version ${live.version}`}
      note="Runs what is deployed, without your edits. A trigger that polls does so now."
      sample={{}}
      promptsForTask={live.promptForTaskDescription}
      start={async (order) => {
        const { runId } = await api.post(`/workflows/${live.id}/runs`, startRun.reply, order);
        if (runId) void navigate(paths.run(runId));
        else notifyDone('The poll found nothing new.');
      }}
      onClose={onClose}
    />
  );
}
