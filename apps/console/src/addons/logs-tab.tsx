import { Switch } from '@mantine/core';
import { type Addon, readAddonLogs } from '@warren/contracts';
import { useState } from 'react';
import { useApi } from '../api/index.ts';
import { LogView, useLogReading } from '../ui/log-view.tsx';
import { addonPath } from './addon.tsx';

export function LogsTab({ addon }: { addon: Addon }) {
  const reading = useLogReading();
  const [previous, setPrevious] = useState(false);
  const logs = useApi(`${addonPath(addon)}/logs`, readAddonLogs.reply, {
    query: { lines: reading.length, previous },
    every: reading.every,
  });
  return (
    <LogView name={addon.label} reading={reading} query={logs} linesOf={({ lines }) => lines}>
      <Switch
        label="Before the last restart"
        checked={previous}
        onChange={({ currentTarget }) => setPrevious(currentTarget.checked)}
      />
    </LogView>
  );
}
