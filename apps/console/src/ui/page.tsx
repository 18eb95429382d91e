import { Anchor, Box, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { IconChevronLeft } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';

export interface PageHeaderProps {
  title: string;
  description?: ReactNode;
  /** Beside the title, such as a status. */
  badge?: ReactNode;
  actions?: ReactNode;
  back?: { to: string; label: string };
}

export function PageHeader({ title, description, badge, actions, back }: PageHeaderProps) {
  useDocumentTitle(`${title} · Warren`);
  return (
    <Group justify="space-between" align="flex-end" gap="sm">
      <Box miw={0} flex="1 1 16rem">
        {back && (
          <Anchor component={Link} to={back.to} size="sm" c="dimmed" underline="hover" className="back-link">
            <IconChevronLeft size={14} aria-hidden />
            {back.label}
          </Anchor>
        )}
        <Group gap="sm">
          <Title order={1}>{title}</Title>
          {badge}
        </Group>
        {description && (
          <Text component="div" c="dimmed" size="sm" mt={4}>
            {description}
          </Text>
        )}
      </Box>
      {actions && <Group gap="xs">{actions}</Group>}
    </Group>
  );
}

/** A screen. With `fill` it is a column as high and wide as the window, for a canvas. */
export function Page({ children, fill, ...header }: PageHeaderProps & { children: ReactNode; fill?: boolean }) {
  return (
    <Stack gap={fill ? 'sm' : 'lg'} className={fill ? 'page-fill' : 'page'}>
      <PageHeader {...header} />
      {children}
    </Stack>
  );
}

interface SectionProps {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
  /** Without the card around it, for content that has one of its own, such as a table. */
  plain?: boolean;
  children?: ReactNode;
}

export function Section({ title, description, actions, plain, children }: SectionProps) {
  const content = (
    <Stack component="section" gap="sm" miw={0}>
      <Group justify="space-between" gap="xs">
        <div>
          <Title order={2}>{title}</Title>
          {description && (
            <Text component="div" c="dimmed" size="sm">
              {description}
            </Text>
          )}
        </div>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
  return plain ? (
    content
  ) : (
    <Paper withBorder p="md" miw={0}>
      {content}
    </Paper>
  );
}
