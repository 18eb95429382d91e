import {
  type Icon,
  IconBan,
  IconCircleCheckFilled,
  IconCircleDashed,
  IconCircleXFilled,
  IconHourglass,
  IconLoader2,
  IconPlayerSkipForward,
} from '@tabler/icons-react';
import type { NodeRun } from '@warren/contracts';
import { Handle, type NodeProps, Position } from '@xyflow/react';
import { use } from 'react';
import { ScheduleCard } from '../schedules/index.ts';
import { CanvasContext } from './canvas-context.ts';
import { type CardNode, handleIdOf, INLET, type PlacedOutlet } from './elements.ts';
import classes from './graph.module.css';
import { lookOf } from './looks.ts';
import type { NodeMark } from './props.ts';
import { TypeIcon } from './type-icon.tsx';
import { ERROR_PORT, textOf } from './workflow-graph.ts';

const statusIcons: Record<NodeRun['status'], Icon> = {
  queued: IconCircleDashed,
  running: IconLoader2,
  waiting: IconHourglass,
  succeeded: IconCircleCheckFilled,
  failed: IconCircleXFilled,
  cancelled: IconBan,
  skipped: IconPlayerSkipForward,
};

function Outlets({ outlets, isEditable }: { outlets: PlacedOutlet[]; isEditable: boolean }) {
  return outlets.map((outlet) => (
    <Handle
      key={handleIdOf(outlet)}
      id={handleIdOf(outlet)}
      type="source"
      position={Position.Bottom}
      isConnectable={isEditable && !outlet.source.startsWith('schedules[')}
      className={classes.handle}
      style={{ left: `${outlet.at * 100}%` }}
      title={outlet.port === ERROR_PORT ? 'If it fails' : undefined}
      data-port={outlet.port ?? ''}
      data-outlet={handleIdOf(outlet)}
    />
  ));
}

function Mark({ status, faults }: NodeMark) {
  if (faults) {
    return (
      <span className={classes.faults} role="img" aria-label={faults === 1 ? '1 fault' : `${faults} faults`}>
        {faults}
      </span>
    );
  }
  const StatusIcon = status && statusIcons[status];
  return StatusIcon && <StatusIcon className={classes.status} size={20} role="img" aria-label={status} />;
}

interface FaceProps extends NodeMark {
  type: string;
  title: string;
  subtitle: string;
}

function Face({ type, title, subtitle, note, status, faults }: FaceProps) {
  return (
    <span className={classes.face}>
      <TypeIcon type={type} />
      <span className={classes.words}>
        <span className={classes.title}>{title}</span> <span className={classes.subtitle}>{note ?? subtitle}</span>
      </span>
      <Mark status={status} faults={faults} />
    </span>
  );
}

export function NodeCard({ data: { node, outlets, mark, isSelected, isTabStop } }: NodeProps<CardNode>) {
  const { onSelect, isEditable, promptsForTask, workflowId } = use(CanvasContext);
  const { id, kind, type, entry, config, ports } = node;
  const { label } = lookOf(type);
  const main = outlets.find(({ port }) => port === ports[0]);
  return (
    <>
      <button
        type="button"
        className={classes.card}
        aria-pressed={isSelected}
        tabIndex={isTabStop ? 0 : -1}
        onClick={() => onSelect?.(id)}
        data-node={id}
        data-status={mark?.status}
        data-faulty={mark?.faults ? true : undefined}
        data-outlet={main && handleIdOf(main)}
      >
        {kind === 'schedule' ? (
          <span className={classes.face}>
            <span className={classes.words}>
              <ScheduleCard settings={config} promptsForTask={promptsForTask} workflowId={workflowId} />
            </span>
            <Mark {...mark} />
          </span>
        ) : (
          <Face
            {...mark}
            type={type}
            title={kind === 'step' ? id : label}
            subtitle={kind === 'step' ? textOf(entry.description) || label : textOf(config.endpointPath) || 'Trigger'}
          />
        )}
        {ports.length > 0 && (
          <span className={classes.ports}>
            {ports.map((port) => (
              <span key={port} title={port} data-outlet={handleIdOf({ source: id, port })}>
                {port}
              </span>
            ))}
          </span>
        )}
      </button>
      {kind === 'step' && (
        <Handle
          id={INLET}
          type="target"
          position={Position.Top}
          isConnectable={isEditable}
          className={classes.handle}
        />
      )}
      <Outlets outlets={outlets} isEditable={isEditable} />
    </>
  );
}

/** Surrounds a loop's body. What follows the loop leaves from here. */
export function LoopFrame({ data: { node, outlets } }: NodeProps<CardNode>) {
  const { isEditable } = use(CanvasContext);
  return (
    <>
      <div className={classes.frame} data-outlet={handleIdOf({ source: node.id })} />
      <Outlets outlets={outlets} isEditable={isEditable} />
    </>
  );
}
