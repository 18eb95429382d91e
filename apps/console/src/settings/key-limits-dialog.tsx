import { Modal, NumberInput, Text } from '@mantine/core';
import { type AiLimits, type ApiKey, type KeyLimits, keyLimitsSchema } from '@warren/contracts';
import { api, useApi, useCan } from '../api/index.ts';
import { DataTable, formatCount, FormDialog, Loaded, useFocusReturn } from '../ui/index.ts';
import { useDialogForm } from './use-dialog-form.ts';

const LABELS: Record<keyof AiLimits, string> = {
  requestsPerMinute: 'Requests a minute',
  tokensPerMinute: 'Tokens a minute',
  tokensPerDay: 'Tokens a day',
  tokensPerMonth: 'Tokens a month',
  tokensTotal: 'Tokens in all',
};
const NAMES = Object.keys(LABELS) as (keyof AiLimits)[];

function LimitsForm({ title, limits, onClose }: { title: string; limits: KeyLimits; onClose: () => void }) {
  const path = `/keys/${limits.keyId}/limits`;
  const { form, dialog } = useDialogForm({
    values: Object.fromEntries(NAMES.map((name) => [name, limits[name] ?? ''])),
    async save(values) {
      const given = Object.entries(values).filter(([, value]) => value !== '');
      if (given.length === 0) await api.delete(path);
      else
        await api.put(path, keyLimitsSchema, Object.fromEntries(given.map(([name, value]) => [name, Number(value)])));
    },
    done: 'The limits are saved.',
    onClose,
  });
  return (
    <FormDialog {...dialog} title={title} submitLabel="Save">
      <Text size="sm" c="dimmed">
        The AI gateway refuses calls past a limit. Days and months are in UTC.
      </Text>
      {NAMES.map((name) => (
        <NumberInput
          key={name}
          label={LABELS[name]}
          description={limits[name] !== null && `${formatCount(limits.used[name])} used`}
          placeholder="No limit"
          allowDecimal={false}
          allowNegative={false}
          thousandSeparator=","
          hideControls
          data-autofocus
          {...form.getInputProps(name)}
        />
      ))}
    </FormDialog>
  );
}

function LimitsTable({ limits }: { limits: KeyLimits }) {
  return (
    <DataTable
      label="AI limits"
      items={NAMES.filter((name) => limits[name] !== null)}
      rowKey={(name) => name}
      empty={
        <Text size="sm" p="md">
          This key has no limits. An admin can set them.
        </Text>
      }
      columns={[
        { header: 'Limit', cell: (name) => LABELS[name] },
        { header: 'Used', align: 'right', cell: (name) => formatCount(limits.used[name]) },
        { header: 'Allowed', align: 'right', cell: (name) => formatCount(limits[name] ?? 0) },
      ]}
    />
  );
}

export function KeyLimitsDialog({ apiKey, onClose }: { apiKey: ApiKey; onClose: () => void }) {
  const limits = useApi(`/keys/${apiKey.id}/limits`, keyLimitsSchema, { fresh: true });
  const canEdit = useCan('ai-gateway:admin');
  const title = `AI limits of ${apiKey.name}`;
  useFocusReturn();
  if (canEdit && limits.data) return <LimitsForm title={title} limits={limits.data} onClose={onClose} />;
  return (
    <Modal opened title={title} onClose={onClose}>
      <Loaded query={limits}>{(data) => <LimitsTable limits={data} />}</Loaded>
    </Modal>
  );
}
