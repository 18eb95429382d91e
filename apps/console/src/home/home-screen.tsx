import { Button, Grid, Modal, Paper, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconPlus, IconSitemap } from '@tabler/icons-react';
import { useState } from 'react';
import { Link } from 'react-router';
import { type Pages, useCan, usePages, type WorkflowView, workflowViewSchema } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { Empty, Loaded, Page, Section } from '../ui/index.ts';
import { Activity } from './activity.tsx';
import { Examples } from './examples.tsx';
import { type Period, REFRESH_MS, useFigures } from './figures.ts';
import { RecentFailures } from './recent-failures.tsx';
import { WorkflowHealth } from './workflow-health.tsx';

function Overview({ workflows }: { workflows: Pages<WorkflowView> }) {
  const [period, setPeriod] = useState<Period>('24 hours');
  const figures = useFigures(period);
  return (
    <>
      <Activity figures={figures} period={period} onPeriod={setPeriod} />
      <Grid>
        <Grid.Col span={{ base: 12, lg: 8 }}>
          <WorkflowHealth pages={workflows} figures={figures.data} />
        </Grid.Col>
        <Grid.Col span={{ base: 12, lg: 4 }}>
          <RecentFailures />
        </Grid.Col>
      </Grid>
    </>
  );
}

function Welcome({ canWrite }: { canWrite: boolean }) {
  return (
    <Stack gap="lg">
      <Paper withBorder>
        <Empty icon={IconSitemap} title="No workflows yet">
          A workflow turns each webhook, API call, form or schedule into one run that survives crashes.{' '}
          {canWrite ? 'Build your own, or start from an example.' : 'Ask a member who may edit to deploy the first.'}
        </Empty>
      </Paper>
      {canWrite && (
        <Section
          plain
          title="Start from an example"
          description="It opens as a draft. Nothing is live until you deploy it."
        >
          <Examples />
        </Section>
      )}
    </Stack>
  );
}

export function HomeScreen() {
  const workflows = usePages('/workflows', workflowViewSchema, { query: { limit: 10 }, every: REFRESH_MS });
  const canWrite = useCan('workflows:write');
  const [areExamplesOpen, examples] = useDisclosure();
  const hasAny = workflows.number > 1 || Boolean(workflows.result.data?.items.length);
  const actions = canWrite && (
    <>
      {hasAny && (
        <Button variant="default" onClick={examples.open}>
          Examples
        </Button>
      )}
      <Button component={Link} to={paths.newWorkflow} leftSection={<IconPlus size={16} />}>
        New workflow
      </Button>
    </>
  );
  return (
    <Page title="Home" actions={actions}>
      {hasAny ? (
        <Overview workflows={workflows} />
      ) : (
        <Loaded query={workflows.result}>{() => <Welcome canWrite={canWrite} />}</Loaded>
      )}
      <Modal opened={areExamplesOpen} onClose={examples.close} title="Start from an example" size="60rem">
        <Examples />
      </Modal>
    </Page>
  );
}
