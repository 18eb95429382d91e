import { Anchor, Badge, Button } from '@mantine/core';
import { IconDatabase } from '@tabler/icons-react';
import { type Addon, addonSchema, type AppDetails, appDetailsSchema } from '@warren/contracts';
import { Link } from 'react-router';
import { addonPath, typeLabels } from '../../addons/addon.tsx';
import { api, useAction, useAll, useCan } from '../../api/index.ts';
import { confirm, DataTable, Empty, Loaded, Section } from '../../ui/index.ts';
import { appPath } from '../app-status.tsx';

export function Bindings({ app }: { app: AppDetails }) {
  const addons = useAll('/addons', addonSchema);
  const [canChangeApp, canUseAddons] = [useCan('apps:write'), useCan('addons:write')];
  const change = useAction((body: { bind: string[] } | { unbind: string[] }) =>
    api.patch(appPath(app), appDetailsSchema, body),
  );
  const isBound = ({ id }: Addon) => app.addons.includes(id);

  function toggle(addon: Addon) {
    if (isBound(addon)) {
      confirm({
        title: `Unbind ${addon.label}?`,
        message: 'From its next deployment, the app no longer finds it in STRONGLY_SERVICES.',
        action: 'Unbind',
        onConfirm: () => change.mutate({ unbind: [addon.id] }),
      });
    } else change.mutate({ bind: [addon.id] });
  }

  function button(addon: Addon) {
    const verb = isBound(addon) ? 'Unbind' : 'Bind';
    return (
      <Button size="compact-xs" variant="default" aria-label={`${verb} ${addon.label}`} onClick={() => toggle(addon)}>
        {verb}
      </Button>
    );
  }

  return (
    <Section
      plain
      title="Add-ons"
      description="The app finds those that are bound, with their passwords, in STRONGLY_SERVICES."
    >
      <Loaded query={addons}>
        {(items) => (
          <DataTable
            label="Add-ons"
            items={items}
            rowKey={({ id }) => id}
            columns={[
              {
                header: 'Label',
                cell: (addon) => (
                  <Anchor component={Link} to={addonPath(addon)}>
                    {addon.label}
                  </Anchor>
                ),
              },
              { header: 'Type', cell: ({ type }) => typeLabels[type] },
              { header: 'Id', cell: ({ id }) => <span className="mono">{id}</span> },
              { header: 'Binding', cell: (addon) => (isBound(addon) ? <Badge color="green">Bound</Badge> : '–') },
              canChangeApp && canUseAddons && { header: 'Actions', hideHeader: true, align: 'right', cell: button },
            ]}
            empty={<Empty icon={IconDatabase} title="There is no add-on to bind" />}
          />
        )}
      </Loaded>
    </Section>
  );
}
