import { type Agent, agentSchema, agentSettingsSchema, type Team, teamSchema } from '@warren/contracts';
import type { XYPosition } from '@xyflow/react';
import { createContext, useState } from 'react';
import { api, useAction } from '../../api/index.ts';
import { confirm, notifyDone } from '../../ui/index.ts';
import { entryPath } from '../catalogue.ts';
import { type Assignee, freePosition, type LooseLlm } from './team-graph.ts';

/** The type under which a dragged card carries the name of its configuration. */
export const DRAGGED_LLM = 'application/x-warren-llm';

export interface TeamEditing {
  assignees: Assignee[];
  /** `looseId` is the unlinked node that this links. */
  assign: (to: Assignee, llm: string, looseId?: string) => void;
  unassign: (from: Assignee) => void;
  place: (llm: string, position?: XYPosition) => void;
  discard: (looseId: string) => void;
  editAgent: (agent: Agent) => void;
}

/** Empty for a role that may only look. */
export const EditingContext = createContext<TeamEditing | undefined>(undefined);

interface Assignment {
  to: Assignee;
  llm: string | null;
  looseId?: string;
}

async function store({ to: { kind, name }, llm }: Assignment): Promise<string> {
  if (kind === 'team') {
    const path = entryPath('/teams', name);
    const { version } = await api.get(path, teamSchema);
    await api.put(path, teamSchema, { llm, expectedVersion: version });
    return llm ? `${llm} is now the default of ${name}.` : `${name} has no default LLM now.`;
  }
  // An agent is set whole, so its other settings are taken as they are now, not as this screen last saw them.
  const path = entryPath('/agents', name);
  const agent = await api.get(path, agentSchema);
  await api.put(path, agentSchema, { ...agentSettingsSchema.parse(agent), llm, expectedVersion: agent.version });
  return llm ? `${name} now uses ${llm}.` : `${name} now follows its team.`;
}

export function useTeamEditing(team: Team, editAgent: TeamEditing['editAgent']) {
  const [loose, setLoose] = useState<LooseLlm[]>([]);
  const discard = (looseId?: string) => setLoose((all) => all.filter(({ id }) => id !== looseId));
  const { mutate } = useAction(store, {
    onSuccess(outcome, { looseId }) {
      notifyDone(outcome);
      discard(looseId);
    },
  });

  const editing: TeamEditing = {
    assignees: [{ kind: 'team', name: team.name }, ...team.agents.map((name) => ({ kind: 'agent', name }) as const)],
    assign: (to, llm, looseId) => mutate({ to, llm, looseId }),
    unassign: (to) =>
      confirm({
        title: to.kind === 'team' ? `Remove the default LLM of ${to.name}?` : `Remove the override of ${to.name}?`,
        message:
          to.kind === 'agent' && team.llm
            ? `From its next run it uses the team's default, ${team.llm}.`
            : 'An agent with neither an LLM of its own nor a default cannot run.',
        action: 'Remove',
        onConfirm: () => mutate({ to, llm: null }),
      }),
    place: (llm, position) =>
      setLoose((all) => {
        const id = `loose:${performance.now()}`;
        return [...all, { id, llm, position: position ?? freePosition(team.agents.length, all.length) }];
      }),
    discard,
    editAgent,
  };
  return { loose, editing };
}
