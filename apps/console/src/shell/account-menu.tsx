import { Avatar, Box, Menu, NavLink, Text, useMantineColorScheme } from '@mantine/core';
import {
  IconCheck,
  IconDeviceDesktop,
  IconLogout,
  IconMoon,
  IconSelector,
  IconSun,
  IconUser,
} from '@tabler/icons-react';
import { useRef } from 'react';
import { Link } from 'react-router';
import { basePath } from '../api/page.ts';
import { useSession } from '../api/session.ts';
import { paths } from './paths.ts';

const SCHEMES = [
  ['light', 'Light', IconSun],
  ['dark', 'Dark', IconMoon],
  ['auto', 'Follow the system', IconDeviceDesktop],
] as const;

export function AccountMenu() {
  const { name, email, organisationName, csrfToken } = useSession();
  // Otherwise Mantine adds a style without the nonce while the colours change.
  const { colorScheme, setColorScheme } = useMantineColorScheme({ keepTransitions: true });
  const signOut = useRef<HTMLFormElement>(null);
  return (
    <>
      <Menu position="top-start" width="target" shadow="md" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <NavLink
            component="button"
            className="nav-link"
            px={6}
            leftSection={
              <Avatar size={28} color="indigo" aria-hidden>
                {Array.from(name ?? email)[0]?.toUpperCase()}
              </Avatar>
            }
            rightSection={<IconSelector size={15} aria-hidden />}
            label={
              <Box>
                <Text size="sm" fw={500} truncate>
                  {name ?? email}
                </Text>
                <Text size="xs" c="dimmed" truncate>
                  {organisationName}
                </Text>
              </Box>
            }
          />
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item component={Link} to={paths.account} leftSection={<IconUser size={16} />}>
            Your account
          </Menu.Item>
          <Menu.Divider />
          {SCHEMES.map(([scheme, label, Picture]) => (
            <Menu.Item
              key={scheme}
              aria-current={scheme === colorScheme}
              leftSection={<Picture size={16} />}
              rightSection={scheme === colorScheme && <IconCheck size={14} />}
              onClick={() => setColorScheme(scheme)}
            >
              {label}
            </Menu.Item>
          ))}
          <Menu.Divider />
          <Menu.Item leftSection={<IconLogout size={16} />} onClick={() => signOut.current?.submit()}>
            Sign out
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <form ref={signOut} method="post" action={`${basePath}/auth/sign-out`} hidden>
        <input type="hidden" name="csrfToken" value={csrfToken} />
      </form>
    </>
  );
}
