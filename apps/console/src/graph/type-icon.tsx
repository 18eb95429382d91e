import { groupColors, lookOf } from './looks.ts';
import classes from './graph.module.css';

export function TypeIcon({ type, size = 34 }: { type: string; size?: number }) {
  const { icon: Icon, group } = lookOf(type);
  const color = `--mantine-color-${groupColors[group]}-light`;
  return (
    <span
      className={classes.icon}
      style={{ width: size, height: size, background: `var(${color})`, color: `var(${color}-color)` }}
    >
      <Icon size={size * 0.6} stroke={1.7} aria-hidden />
    </span>
  );
}
