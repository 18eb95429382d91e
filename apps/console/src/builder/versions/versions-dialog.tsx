import { Badge, Button, Flex, Group, NavLink, NumberInput, Stack, Text } from '@mantine/core';
import { listWorkflowVersions, userSchema } from '@warren/contracts';
import { useState } from 'react';
import { api, deploymentViewSchema, useAction, useAll, useApi, useCan, workflowSourceSchema } from '../../api/index.ts';
import { confirm, downloadText, ErrorPanel, Loaded, Time } from '../../ui/index.ts';
import { ViewDialog } from '../../ui/view-dialog.tsx';
import type { Draft, LiveWorkflow } from '../editor/use-draft.ts';
import { announce } from './announce.ts';
import { Differences } from './differences.tsx';

const versionSchema = listWorkflowVersions.reply.shape.items.element;

interface VersionsProps {
  draft: Draft;
  live: LiveWorkflow;
  onClose: () => void;
}

const useVersion = (id: string, version: number) =>
  useApi(`/workflows/${id}`, workflowSourceSchema, { query: { version }, enabled: version > 0 });

function Version({ draft, live, onClose, version }: VersionsProps & { version: number }) {
  const isLive = version === live.version;
  const [other, setOther] = useState(isLive ? version - 1 : live.version);
  const [chosen, compared] = [useVersion(live.id, version), useVersion(live.id, other)];
  const canWrite = useCan('workflows:write');
  const isEdited = draft.source !== draft.base?.source;

  const rollBack = useAction(
    async (source: string) => {
      const order = { version, baseVersion: live.version };
      const deployed = await api.post(`/workflows/${live.id}/rollback`, deploymentViewSchema, order);
      announce(deployed);
      if (!isEdited) draft.rebase({ version: deployed.version, source });
    },
    { inline: true, onSuccess: onClose },
  );
  const ask = (source: string) =>
    confirm({
      title: `Roll back to version ${version}?`,
      message: `Its file goes live as version ${live.version + 1}.${isEdited ? ' Your edits stay in the builder.' : ''}`,
      action: 'Roll back',
      onConfirm: () => rollBack.mutate(source),
    });

  return (
    <Stack flex={1} miw={0} gap="sm">
      <Loaded query={chosen}>
        {({ source }) => (
          <>
            <Group gap="xs">
              <Text size="sm" fw={600}>
                Version {version}
                {other > 0 && ', compared with'}
              </Text>
              {other > 0 && (
                <NumberInput
                  aria-label="Version to compare with"
                  size="xs"
                  w={70}
                  min={1}
                  max={live.version}
                  allowDecimal={false}
                  value={other}
                  onChange={(value) => Number(value) >= 1 && Number(value) <= live.version && setOther(Number(value))}
                />
              )}
              <Button
                ml="auto"
                size="xs"
                variant="default"
                onClick={() => downloadText(`version-${version}.yaml`, source)}
              >
                Download
              </Button>
              {canWrite && !isLive && (
                <Button size="xs" loading={rollBack.isPending} onClick={() => ask(source)}>
                  Roll back to version {version}
                </Button>
              )}
            </Group>
            <ErrorPanel error={rollBack.error} />
            {other === 0 ? (
              <Differences from="" to={source} label="The first version" />
            ) : (
              <Loaded query={compared}>
                {(old) => <Differences from={old.source} to={source} label="Differences" />}
              </Loaded>
            )}
          </>
        )}
      </Loaded>
    </Stack>
  );
}

export function VersionsDialog(props: VersionsProps) {
  const { live, onClose } = props;
  const [version, setVersion] = useState(live.version);
  const versions = useAll(`/workflows/${live.id}/versions`, versionSchema);
  const users = useAll('/users', userSchema, { enabled: useCan('users:read') });
  const nameOf = (id: string) => {
    const user = users.data?.find((each) => each.id === id);
    return user && `, by ${user.name ?? user.email}`;
  };
  return (
    <ViewDialog title="Versions" size={1000} onClose={onClose}>
      <Flex gap="md" mih={320} direction={{ base: 'column', sm: 'row' }}>
        <Stack w={{ sm: 250 }} mah="58vh" gap={2} style={{ overflowY: 'auto' }}>
          <Loaded query={versions}>
            {(all) =>
              all.map((each) => (
                <NavLink
                  key={each.version}
                  component="button"
                  flex="none"
                  bdrs="md"
                  styles={{ description: { color: 'var(--mantine-color-text)', opacity: 0.8 } }}
                  active={each.version === version}
                  aria-pressed={each.version === version}
                  label={`Version ${each.version}`}
                  description={
                    <>
                      <Time at={each.deployedAt} />
                      {nameOf(each.deployedBy)}
                    </>
                  }
                  rightSection={each.version === live.version && <Badge color="green">Live</Badge>}
                  onClick={() => setVersion(each.version)}
                />
              ))
            }
          </Loaded>
        </Stack>
        <Version key={version} version={version} {...props} />
      </Flex>
    </ViewDialog>
  );
}
