export type { ScheduleCardProps, ScheduleDrawerProps } from './props.ts';
