export type { ScheduleCardProps, ScheduleDrawerProps } from './props.ts';
export { ScheduleCard } from './schedule-card.tsx';
export { ScheduleDrawer } from './schedule-drawer.tsx';
