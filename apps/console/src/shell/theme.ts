import { createTheme, type CSSVariablesResolver, DEFAULT_THEME } from '@mantine/core';

const closeButtonProps = { 'aria-label': 'Close' };
const overlayProps = { backgroundOpacity: 0.4 };

export const theme = createTheme({
  fontFamily: "'Inter Variable', system-ui, sans-serif",
  primaryColor: 'indigo',
  primaryShade: 6,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontSizes: { md: '0.9375rem' },
  colors: {
    indigo: [
      '#eef2ff',
      '#e0e7ff',
      '#c7d2fe',
      '#a5b4fc',
      '#818cf8',
      '#6366f1',
      '#4f46e5',
      '#4338ca',
      '#3730a3',
      '#312e81',
    ],
    dark: [
      '#e4e6eb',
      '#c3c7d1',
      '#a0a6b4',
      '#6b7280',
      '#383d4a',
      '#2b2f3a',
      '#22252e',
      '#1a1c23',
      '#131419',
      '#0d0e12',
    ],
  },
  headings: {
    fontWeight: '600',
    sizes: {
      h1: { fontSize: '1.375rem', lineHeight: '1.35' },
      h2: { fontSize: '1rem', lineHeight: '1.5' },
      h3: { fontSize: '0.875rem', lineHeight: '1.5' },
    },
  },
  components: {
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Anchor: { defaultProps: { inherit: true } },
    Badge: { defaultProps: { variant: 'light', radius: 'sm', tt: 'none', fw: 600, fz: 'xs' } },
    Drawer: { defaultProps: { position: 'right', closeButtonProps, overlayProps } },
    Modal: { defaultProps: { closeButtonProps, overlayProps } },
    Table: { defaultProps: { verticalSpacing: 'xs', horizontalSpacing: 'md' } },
    Tooltip: { defaultProps: { openDelay: 300, events: { hover: true, focus: true, touch: false } } },
  },
});

const hues = Object.keys(DEFAULT_THEME.colors).filter((hue) => hue !== 'dark');
const shade = (hue: string, index: number) => `var(--mantine-color-${hue}-${index})`;
const mix = (colour: string, percent: number, other: string) => `color-mix(in srgb, ${colour} ${percent}%, ${other})`;

function forEachHue(variablesOf: (hue: string) => Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    hues.flatMap((hue) =>
      Object.entries(variablesOf(hue)).map(([use, value]) => [`--mantine-color-${hue}-${use}`, value]),
    ),
  );
}

/** How much of its darkest shade a bright hue keeps, so that it has a contrast of 4.5 with white and with its tint. */
const STRENGTH: Record<string, number> = { yellow: 62, lime: 70, orange: 80, green: 78, teal: 84, cyan: 90, red: 92 };
const deep = (hue: string) => mix(shade(hue, 9), STRENGTH[hue] ?? 100, 'black');

const filled = (hue: string): Record<string, string> =>
  hue === 'indigo' ? {} : { filled: deep(hue), 'filled-hover': mix(deep(hue), 85, 'black') };

/** Mantine's own text colours are too faint for WCAG AA. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    ...forEachHue((hue) => {
      const text = hue === 'indigo' ? shade(hue, 7) : hue === 'gray' ? shade(hue, 7) : deep(hue);
      return {
        ...filled(hue),
        text,
        outline: text,
        'light-color': text,
        light: mix(shade(hue, 6), 11, 'white'),
        'light-hover': mix(shade(hue, 6), 15, 'white'),
      };
    }),
    '--mantine-color-text': '#1c1f26',
    '--mantine-color-dimmed': '#5b6372',
    '--mantine-color-placeholder': '#6b7280',
    '--mantine-color-error': deep('red'),
    '--warren-border': '#e4e6eb',
    '--warren-sunken': '#f7f8fa',
  },
  dark: {
    ...forEachHue((hue) => {
      const text = shade(hue, 3);
      return {
        ...filled(hue),
        text,
        outline: text,
        'light-color': text,
        light: mix(shade(hue, 6), 17, shade('dark', 7)),
        'light-hover': mix(shade(hue, 6), 23, shade('dark', 7)),
      };
    }),
    '--mantine-color-anchor': shade('indigo', 3),
    '--mantine-color-placeholder': '#8d94a3',
    '--mantine-color-error': shade('red', 4),
    '--warren-border': shade('dark', 5),
    '--warren-sunken': shade('dark', 8),
  },
});
