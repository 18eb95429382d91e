const part = encodeURIComponent;

/** The screens to which other features link. The router puts `/console` before each. */
export const paths = {
  home: '/',
  workflows: '/workflows',
  /** Navigation state of `{ source }` starts it from that YAML. */
  newWorkflow: '/workflows/new',
  workflow: (id: string) => `/workflows/${part(id)}`,
  runs: '/runs',
  runsOf: (filter: { workflow?: string; status?: string }) => `/runs?${new URLSearchParams(filter).toString()}`,
  run: (id: string) => `/runs/${part(id)}`,
  approvals: '/approvals',
  deliveries: '/deliveries',
  deliveriesOf: (workflowId: string) => `/deliveries?workflow=${part(workflowId)}`,
  teams: '/teams',
  agents: '/agents',
  llms: '/llms',
  playground: '/playground',
  usage: '/usage',
  apps: '/apps',
  addons: '/addons',
  secrets: '/secrets',
  variables: '/variables',
  keys: '/keys',
  workers: '/workers',
  members: '/members',
  audit: '/audit',
  account: '/account',
};
