import { Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';

/** Panels by their labels, less those that are `false`. The address names the open one, which alone is mounted. */
export function PageTabs({ tabs }: { tabs: Record<string, ReactNode> }) {
  const [search, setSearch] = useSearchParams();
  const offered = Object.entries(tabs)
    .filter(([, panel]) => panel !== false)
    .map(([label, panel]) => ({ label, panel, value: label.toLowerCase() }));
  const open = offered.find(({ value }) => value === search.get('tab')) ?? offered[0];
  return (
    <Tabs value={open?.value} onChange={(tab) => setSearch(tab ? { tab } : {}, { replace: true })} keepMounted={false}>
      <Tabs.List>
        {offered.map(({ label, value }) => (
          <Tabs.Tab key={value} value={value}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {offered.map(({ value, panel }) => (
        <Tabs.Panel key={value} value={value} pt="lg">
          {panel}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
