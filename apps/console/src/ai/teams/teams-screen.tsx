import {
  Anchor,
  Badge,
  Button,
  Divider,
  Group,
  NativeSelect,
  Paper,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
  Title,
} from '@mantine/core';
import { useForm } from '@mantine/form';
import { useDisclosure } from '@mantine/hooks';
import { IconPlus, IconUsersGroup } from '@tabler/icons-react';
import type { Agent, Team } from '@warren/contracts';
import { Link, useNavigate } from 'react-router';
import { useCan } from '../../api/index.ts';
import { Empty, FormDialog, Loaded, Page } from '../../ui/index.ts';
import { ResolvedLlm } from '../agents/resolved-llm.tsx';
import { builderPath, useAgents, useLlms, useSaveEntry, useTeams } from '../catalogue.ts';

const AGENTS_SHOWN = 6;

function NewTeamDialog({ onClose }: { onClose: () => void }) {
  const navigate = useNavigate();
  const llms = useLlms().data ?? [];
  const form = useForm({ initialValues: { name: '', llm: '' } });
  const { save, submitLabel } = useSaveEntry({
    list: '/teams',
    form,
    onSaved: (name) => void navigate(builderPath(name)),
  });
  return (
    <FormDialog
      title="New team"
      action={save}
      onSubmit={() => save.mutate({ ...form.values, llm: form.values.llm || null })}
      {...{ submitLabel, onClose }}
    >
      <TextInput label="Name" required pattern=".*\S.*" data-autofocus {...form.getInputProps('name')} />
      <NativeSelect
        label="Default LLM"
        description="Each of its agents uses it, unless it has its own."
        data={[{ value: '', label: 'Choose later' }, ...llms.map(({ name }) => name)]}
        {...form.getInputProps('llm')}
      />
    </FormDialog>
  );
}

function TeamCard({ team, agents }: { team: Team; agents: Agent[] }) {
  return (
    <Paper withBorder p="md" component="section" miw={0}>
      <Group justify="space-between" gap="xs">
        <Title order={2} lineClamp={1}>
          <Anchor component={Link} to={builderPath(team.name)}>
            {team.name}
          </Anchor>
        </Title>
        <Badge color={team.llm ? 'indigo' : 'yellow'} miw={0} maw="100%">
          {team.llm ?? 'No default LLM'}
        </Badge>
      </Group>
      <Divider my="sm" color="var(--warren-border)" />
      <Stack gap="xs">
        {agents.slice(0, AGENTS_SHOWN).map((agent) => (
          <Group key={agent.name} justify="space-between" wrap="nowrap">
            <Text size="sm" truncate>
              {agent.name}
            </Text>
            <ResolvedLlm agent={agent} />
          </Group>
        ))}
        <Text size="sm" c="dimmed" hidden={agents.length > 0 && agents.length <= AGENTS_SHOWN}>
          {agents.length === 0 ? 'No agents yet' : `and ${agents.length - AGENTS_SHOWN} more`}
        </Text>
      </Stack>
    </Paper>
  );
}

function TeamCards({ teams }: { teams: Team[] }) {
  const agents = useAgents();
  if (teams.length === 0) {
    return (
      <Paper withBorder>
        <Empty icon={IconUsersGroup} title="No teams yet">
          Make one, add its agents, and drag an LLM onto it in the Team Builder.
        </Empty>
      </Paper>
    );
  }
  return (
    <Loaded query={agents}>
      {(all) => (
        <SimpleGrid cols={{ base: 1, sm: 2, lg: 3 }}>
          {teams.map((team) => (
            <TeamCard key={team.name} team={team} agents={all.filter((agent) => agent.team === team.name)} />
          ))}
        </SimpleGrid>
      )}
    </Loaded>
  );
}

export function TeamsScreen() {
  const teams = useTeams();
  const canWrite = useCan('ai-gateway:write');
  const [isCreating, dialog] = useDisclosure();
  return (
    <Page
      title="Teams"
      description="Agents that share a default LLM. Open a team to assign its models."
      actions={
        canWrite && (
          <Button leftSection={<IconPlus size={16} />} onClick={dialog.open}>
            New team
          </Button>
        )
      }
    >
      <Loaded query={teams}>{(items) => <TeamCards teams={items} />}</Loaded>
      {isCreating && <NewTeamDialog onClose={dialog.close} />}
    </Page>
  );
}
