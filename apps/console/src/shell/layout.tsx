import { AppShell, Burger, Button, Group, ScrollArea, Text } from '@mantine/core';
import { useDidUpdate, useDisclosure, useMediaQuery } from '@mantine/hooks';
import { ModalsProvider } from '@mantine/modals';
import { useRef } from 'react';
import { Outlet, useLocation, useNavigation } from 'react-router';
import { AccountMenu } from './account-menu.tsx';
import logo from './logo.svg';
import { Navigation } from './navigation.tsx';

function Brand() {
  return (
    <Group gap={10}>
      <img src={logo} alt="" width={26} height={26} />
      <Text fw={650} size="lg">
        Warren
      </Text>
    </Group>
  );
}

export function Layout() {
  const [isMenuOpen, menu] = useDisclosure();
  const isNarrow = useMediaQuery('(width < 48em)', false, { getInitialValueInEffect: false });
  const main = useRef<HTMLElement>(null);
  const isFetchingScreen = useNavigation().state === 'loading';
  const { pathname } = useLocation();
  const feature = pathname.split('/')[1];

  // As after a page load, the keyboard and screen readers start at the top of the new screen.
  useDidUpdate(() => {
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [feature]);
  // Within a feature the focus stays, unless what had it has gone.
  useDidUpdate(() => {
    if (document.activeElement === document.body) main.current?.focus({ preventScroll: true });
  }, [pathname]);

  return (
    <ModalsProvider>
      <Button className="skip-link" onClick={() => main.current?.focus()}>
        Skip to the content
      </Button>
      {isFetchingScreen && <div className="screen-progress" />}
      <AppShell
        header={{ height: isNarrow ? 52 : 0 }}
        navbar={{ width: 216, breakpoint: 'sm', collapsed: { mobile: !isMenuOpen } }}
        transitionDuration={0}
      >
        {isNarrow && (
          <AppShell.Header>
            <Group h="100%" px="md">
              <Burger
                size="sm"
                opened={isMenuOpen}
                onClick={menu.toggle}
                aria-label="Menu"
                aria-expanded={isMenuOpen}
              />
              <Brand />
            </Group>
          </AppShell.Header>
        )}
        <AppShell.Navbar aria-label="Main" inert={isNarrow && !isMenuOpen}>
          <AppShell.Section px="lg" pt="md" pb={6} visibleFrom="sm">
            <Brand />
          </AppShell.Section>
          <AppShell.Section grow component={ScrollArea} p="xs">
            <Navigation onNavigate={menu.close} />
          </AppShell.Section>
          <AppShell.Section p="xs">
            <AccountMenu />
          </AppShell.Section>
        </AppShell.Navbar>
        <AppShell.Main ref={main} tabIndex={-1}>
          <Outlet />
        </AppShell.Main>
      </AppShell>
    </ModalsProvider>
  );
}
