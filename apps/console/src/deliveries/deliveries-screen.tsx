import { Button, Group, Paper } from '@mantine/core';
import { deliveryOutcomes } from '@warren/contracts';
import { Link } from 'react-router';
import { useAll, type WorkflowView, workflowViewSchema } from '../api/index.ts';
import { ChoiceFilter, WorkflowFilter } from '../runs/list/filter-fields.tsx';
import { useFilters } from '../runs/list/use-filters.ts';
import { paths } from '../shell/paths.ts';
import { Empty, Loaded, Page } from '../ui/index.ts';
import { DeliveryLog } from './delivery-log.tsx';
import { TriggerHealth } from './trigger-health.tsx';

const takesDeliveries = ({ triggerType }: WorkflowView) => triggerType !== 'manual' && triggerType !== 'schedule';

function Deliveries({ workflows }: { workflows: WorkflowView[] }) {
  const { filters, change } = useFilters(['workflow', 'outcome']);
  const offered = workflows.filter((workflow) => takesDeliveries(workflow) || workflow.id === filters.workflow);
  const workflowId = filters.workflow || offered[0]?.id;
  if (!workflowId) {
    return (
      <Paper withBorder>
        <Empty
          title="No workflow takes deliveries"
          action={
            <Button component={Link} to={paths.workflows}>
              Go to the workflows
            </Button>
          }
        >
          Deploy one with a trigger that listens, such as a webhook, a form or a mailbox.
        </Empty>
      </Paper>
    );
  }
  return (
    <>
      <Group align="flex-end" gap="sm">
        <WorkflowFilter
          isRequired
          workflows={offered}
          value={workflowId}
          onChange={(workflow) => change({ workflow })}
        />
        <ChoiceFilter
          label="Outcome"
          choices={deliveryOutcomes}
          value={filters.outcome}
          onChange={(outcome) => change({ outcome })}
        />
        <TriggerHealth workflowId={workflowId} />
      </Group>
      <DeliveryLog
        workflowId={workflowId}
        outcome={filters.outcome}
        url={offered.find(({ id }) => id === workflowId)?.url}
      />
    </>
  );
}

export function DeliveriesScreen() {
  const workflows = useAll('/workflows', workflowViewSchema);
  return (
    <Page title="Deliveries" description="What reached a trigger, and why it did or did not start a run.">
      <Loaded query={workflows}>{(all) => <Deliveries workflows={all} />}</Loaded>
    </Page>
  );
}
