import { Button } from '@mantine/core';
import { IconMapOff } from '@tabler/icons-react';
import { Link, useRouteError } from 'react-router';
import { Page } from '../ui/page.tsx';
import { Empty, ErrorPanel, Loading } from '../ui/states.tsx';
import { paths } from './paths.ts';

export function LoadingScreen() {
  return (
    <div className="page">
      <Loading />
    </div>
  );
}

export function UnknownScreen() {
  const home = (
    <Button component={Link} to={paths.home}>
      Go to Home
    </Button>
  );
  return (
    <Page title="Not found">
      <Empty icon={IconMapOff} title="There is no such screen" action={home}>
        Check the address, or start from Home.
      </Empty>
    </Page>
  );
}

/** Most often Warren was upgraded, and the files that this tab knows of are gone. */
export function BrokenScreen() {
  return (
    <Page title="This screen could not be shown" description="If Warren was just upgraded, trying again will mend it.">
      <ErrorPanel error={useRouteError()} retry={() => location.reload()} />
    </Page>
  );
}
