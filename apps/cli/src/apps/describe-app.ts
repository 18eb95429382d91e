import type { AppDetails, AppPod, AppVariable } from '@warren/contracts';
import { aligned, type Columns, table } from '../terminal/text.ts';

export const kindOf = ({ secret, buildtime }: Pick<AppVariable, 'secret' | 'buildtime'>): string | undefined =>
  secret ? 'secret' : buildtime ? 'build-time' : undefined;

const section = <Item>(items: readonly Item[], columns: Columns<Item>) =>
  items.length === 0 ? [] : ['', ...table(items, columns)];

export function describeApp(app: AppDetails, pods: readonly AppPod[]): string[] {
  const facts = [
    ['Name', app.name],
    ['Id', app.id],
    ['State', app.state],
    ['Cause', app.cause],
    ['Serving', app.liveRevision && `revision ${app.liveRevision}`],
    ['Access', app.access],
    ['Page', app.viewUrl],
    ['URL', app.url],
    ['Add-ons', app.addons.join(', ')],
    ['Pending', app.hasPendingChanges ? 'changes that wait for `warren app redeploy`' : null],
  ];
  return [
    ...aligned(facts.filter(([, value]) => value)),
    ...section(app.revisions, {
      REVISION: ({ number, restores }) => (restores === null ? number : `${number} (as ${restores})`),
      STATE: ({ state }) => state,
      CREATED: ({ createdAt }) => createdAt,
      IMAGE: ({ image }) => image,
      CAUSE: ({ cause }) => cause,
    }),
    ...section(pods, {
      POD: ({ name }) => name,
      REVISION: ({ revision }) => revision,
      READY: ({ ready }) => (ready ? 'yes' : 'no'),
      RESTARTS: ({ restarts }) => restarts,
      PROBLEM: ({ problem }) => problem,
    }),
    ...section(app.variables, {
      VARIABLE: ({ name }) => name,
      SOURCE: ({ source }) => source,
      KIND: kindOf,
      VALUE: ({ value }) => value,
    }),
  ];
}
