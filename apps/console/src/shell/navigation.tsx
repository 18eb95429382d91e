import { NavLink, Stack, Text } from '@mantine/core';
import {
  type Icon,
  IconActivity,
  IconApps,
  IconChartBar,
  IconChecks,
  IconCpu,
  IconDatabase,
  IconHistory,
  IconHome,
  IconInbox,
  IconKey,
  IconLock,
  IconMessages,
  IconRobot,
  IconServer,
  IconSitemap,
  IconUsers,
  IconUsersGroup,
  IconVariable,
} from '@tabler/icons-react';
import type { Scope } from '@warren/contracts';
import { NavLink as RouterLink } from 'react-router';
import { useSession } from '../api/session.ts';
import { paths } from './paths.ts';

type Destination = [label: string, path: string, icon: Icon, scope: Scope];

const GROUPS: { title?: string; destinations: Destination[] }[] = [
  {
    destinations: [
      ['Home', paths.home, IconHome, 'workflows:read'],
      ['Workflows', paths.workflows, IconSitemap, 'workflows:read'],
      ['Runs', paths.runs, IconActivity, 'runs:read'],
      ['Approvals', paths.approvals, IconChecks, 'runs:read'],
      ['Deliveries', paths.deliveries, IconInbox, 'runs:read'],
    ],
  },
  {
    title: 'AI',
    destinations: [
      ['Teams', paths.teams, IconUsersGroup, 'ai-gateway:read'],
      ['Agents', paths.agents, IconRobot, 'ai-gateway:read'],
      ['LLMs', paths.llms, IconCpu, 'ai-gateway:read'],
      ['Playground', paths.playground, IconMessages, 'ai-gateway:inference'],
      ['Usage', paths.usage, IconChartBar, 'ai-gateway:read'],
    ],
  },
  {
    title: 'Platform',
    destinations: [
      ['Apps', paths.apps, IconApps, 'apps:read'],
      ['Add-ons', paths.addons, IconDatabase, 'addons:read'],
      ['Workers', paths.workers, IconServer, 'workers:read'],
    ],
  },
  {
    title: 'Settings',
    destinations: [
      ['Secrets', paths.secrets, IconLock, 'secrets:read'],
      ['Variables', paths.variables, IconVariable, 'variables:read'],
      ['API keys', paths.keys, IconKey, 'keys:read'],
      ['Members', paths.members, IconUsers, 'users:read'],
      ['Audit log', paths.audit, IconHistory, 'audit:read'],
    ],
  },
];

export function Navigation({ onNavigate }: { onNavigate: () => void }) {
  const { scopes } = useSession();
  return (
    <Stack gap="sm">
      {GROUPS.map(({ title, destinations }) => (
        <div key={title ?? ''}>
          {title && (
            <Text size="xs" fw={600} c="dimmed" px="sm" pb={4}>
              {title}
            </Text>
          )}
          {destinations
            .filter(([, , , scope]) => scopes.includes(scope))
            .map(([label, path, Picture]) => (
              <NavLink
                key={path}
                component={RouterLink}
                to={path}
                end={path === paths.home}
                label={label}
                className="nav-link"
                leftSection={<Picture size={17} stroke={1.7} aria-hidden />}
                onClick={onNavigate}
              />
            ))}
        </div>
      ))}
    </Stack>
  );
}
