import { readFileSync } from 'node:fs';
import { Command } from '@commander-js/extra-typings';
import { addonCommand } from './addons/addon.ts';
import { agentsCommand } from './ai/agents.ts';
import { llmCommand } from './ai/llm.ts';
import { teamsCommand } from './ai/teams.ts';
import { usageCommand } from './ai/usage.ts';
import { approvalsCommand } from './approvals/approvals.ts';
import { appCommand } from './apps/apps.ts';
import { backupCommand } from './backup/backup.ts';
import { restoreCommand } from './backup/restore.ts';
import { addConventions } from './conventions.ts';
import { doctorCommand } from './doctor/doctor.ts';
import { secretsCommand } from './environment/secrets.ts';
import { variablesCommand } from './environment/variables.ts';
import { rebuildCommand } from './instance/rebuild.ts';
import { serveCommand } from './instance/serve.ts';
import { startCommand } from './instance/start.ts';
import { keysCommand } from './keys/keys.ts';
import { queuesCommand } from './queues/queues.ts';
import { runCommand } from './runs/run.ts';
import { runsCommand } from './runs/runs.ts';
import { schedulesCommand } from './schedules/schedules.ts';
import { tickCommand } from './schedules/tick.ts';
import { passwordCommand } from './sign-in/password.ts';
import { sessionsCommand } from './sign-in/sessions.ts';
import { workersCommand } from './workers/workers.ts';
import { deployCommand } from './workflows/deploy.ts';
import { exportCommand } from './workflows/export.ts';
import { schemaCommand } from './workflows/schema.ts';
import { validateCommand } from './workflows/validate.ts';
import { workflowsCommand } from './workflows/workflows.ts';

const MORE_HELP = `
Examples:
  warren start
  warren deploy workflows/
  warren run hello --input '{"name":"Ada"}' --wait

Environment:
  WARREN_URL       Where to connect (default: the instance that "warren start" runs)
  WARREN_API_KEY   The key to send (default: that instance's admin key)
  WARREN_DATA_DIR  That instance's folder (default: .warren)

Exit codes:
  0  done     1  refused or failed     2  wrong usage     3  no answer, or the wait ran out`;

function version(): string {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

export function createProgram() {
  const program = new Command('warren')
    .description('Workflow automation that never loses or doubles a run.')
    .version(version())
    // So that `--version` after a command is that command's.
    .enablePositionalOptions()
    .addHelpText('after', MORE_HELP);

  const groups = {
    'Workflows:': [validateCommand, schemaCommand, deployCommand, exportCommand, workflowsCommand],
    'Runs:': [runCommand, runsCommand, schedulesCommand, approvalsCommand],
    'Configuration:': [secretsCommand, variablesCommand, keysCommand, workersCommand, passwordCommand, sessionsCommand],
    'AI:': [llmCommand, teamsCommand, agentsCommand, usageCommand],
    'Apps:': [appCommand, addonCommand],
    'Serving:': [
      startCommand,
      serveCommand,
      doctorCommand,
      backupCommand,
      restoreCommand,
      rebuildCommand,
      queuesCommand,
      tickCommand,
    ],
  };
  for (const [heading, commands] of Object.entries(groups)) {
    for (const create of commands) program.addCommand(create().helpGroup(heading));
  }
  addConventions(program);
  return program;
}
