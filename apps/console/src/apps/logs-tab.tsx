import { NativeSelect, Paper } from '@mantine/core';
import { type AppDetails, readAppLogs } from '@warren/contracts';
import { useState } from 'react';
import { useApi } from '../api/index.ts';
import { Empty } from '../ui/index.ts';
import { LogView, useLogReading } from '../ui/log-view.tsx';
import { appPath } from './app-status.tsx';

export function LogsTab({ app }: { app: AppDetails }) {
  const reading = useLogReading();
  const [revision, setRevision] = useState('');
  const isDeployed = app.revision !== null;
  const logs = useApi(`${appPath(app)}/logs`, readAppLogs.reply, {
    query: { tail: reading.length, revision },
    every: reading.every,
    enabled: isDeployed,
  });
  if (!isDeployed) {
    return (
      <Paper withBorder>
        <Empty title="This app is not deployed">A local run prints to its own terminal.</Empty>
      </Paper>
    );
  }
  return (
    <LogView
      name={app.name}
      reading={reading}
      query={logs}
      linesOf={({ lines }) =>
        lines.map(({ at, pod, text }) => `${at.slice(0, 19)}Z  ${pod.replace(`${app.id}-`, '')}  ${text}`)
      }
    >
      <NativeSelect
        aria-label="Revision"
        data={[
          { value: '', label: 'Every pod' },
          ...app.revisions.map(({ number }) => ({ value: String(number), label: `Revision ${number}` })),
        ]}
        value={revision}
        onChange={({ currentTarget }) => setRevision(currentTarget.value)}
      />
    </LogView>
  );
}
