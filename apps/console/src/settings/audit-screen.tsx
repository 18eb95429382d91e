import { Code, Drawer, Stack, Text } from '@mantine/core';
import { IconEye, IconHistory } from '@tabler/icons-react';
import { type AuditEntry, auditEntrySchema } from '@warren/contracts';
import { useState } from 'react';
import { usePages } from '../api/index.ts';
import { CopyField, Empty, formatInstant, JsonViewer, Page, PagedTable, Time } from '../ui/index.ts';
import { actionsColumn } from './buttons.tsx';

function Details({ entry: { at, actor, subject, details, requestId } }: { entry: AuditEntry }) {
  return (
    <Stack>
      <Text size="sm" className="wrap">
        {subject}, by {actor?.email ?? 'Warren'} on {formatInstant(at)}.
      </Text>
      {actor && <CopyField label="Key or session" value={actor.keyId} />}
      {requestId && <CopyField label="Request id" description="Warren's log has it too." value={requestId} />}
      {Object.keys(details).length > 0 && <JsonViewer label="details" value={details} maxHeight="60dvh" />}
    </Stack>
  );
}

export function AuditScreen() {
  const pages = usePages('/audit', auditEntrySchema);
  const [shown, setShown] = useState<AuditEntry>();
  return (
    <Page
      title="Audit log"
      description="Who changed access, secrets and settings, newest first. It never holds a value."
    >
      <PagedTable
        label="Audit log"
        pages={pages}
        rowKey={({ id }) => id}
        empty={<Empty icon={IconHistory} title="Nothing has been changed yet" />}
        columns={[
          { header: 'When', width: 200, cell: ({ at }) => <Time at={at} exact /> },
          { header: 'Who', cell: ({ actor }) => actor?.email ?? 'Warren' },
          { header: 'Action', cell: ({ action }) => <Code>{action}</Code> },
          { header: 'Subject', cell: ({ subject }) => <span className="wrap">{subject}</span> },
          actionsColumn<AuditEntry>((entry) => [
            [`Details of ${entry.action} ${entry.subject}`, IconEye, () => setShown(entry)],
          ]),
        ]}
      />
      <Drawer opened={shown !== undefined} onClose={() => setShown(undefined)} title={shown?.action ?? 'Details'}>
        {shown && <Details entry={shown} />}
      </Drawer>
    </Page>
  );
}
