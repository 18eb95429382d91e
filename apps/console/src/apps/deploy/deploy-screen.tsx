import { Button, Checkbox, Code, Group, NativeSelect, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { addonSchema, appDetailsSchema, appEnvironmentSchema, appSummarySchema } from '@warren/contracts';
import { type SubmitEvent, useState } from 'react';
import { useNavigate } from 'react-router';
import type { z } from 'zod';
import { api, ApiError, fieldErrors, useAction, useAll, useCan } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { confirm, Empty, ErrorPanel, Loaded, Page, SAVED, Section, UnsavedGuard } from '../../ui/index.ts';
import { ViewDialog } from '../../ui/view-dialog.tsx';
import { appPath } from '../app-status.tsx';
import { NoClusterForApps, usePlatform } from '../platform.tsx';
import { VariablesTable, Warnings } from '../variables-table.tsx';
import { blankDeployment, type Deployment, readFiles, sourceOf } from './deployment.ts';
import { FileField } from './file-field.tsx';
import { VariableFields } from './variable-fields.tsx';

type Step = 'preview' | 'deploy';

const ACCESS = [
  { value: 'members', label: 'Members of the organisation' },
  { value: 'public', label: 'Anyone, without signing in' },
];

/** What the files say, as they are typed. While they have faults, the last sound reading stays. */
function useFiles(values: Deployment) {
  const [manifest] = useDebouncedValue(values.manifest, 300);
  const [dotenv] = useDebouncedValue(values.dotenv, 300);
  const { data, error } = useQuery({
    queryKey: ['read-files', manifest, dotenv],
    queryFn: ({ signal }) => readFiles({ manifest, dotenv }, signal),
    gcTime: 0,
  });
  const [files, setFiles] = useState(data);
  if (data && data !== files) setFiles(data);
  return { files, error };
}

function DeployForm({ registry }: { registry: string | null }) {
  const navigate = useNavigate();
  const [refusal, setRefusal] = useState<unknown>();
  const form = useForm({ initialValues: blankDeployment(), onValuesChange: () => setRefusal(undefined) });
  const { values } = form;
  const { files, error: fileError } = useFiles(values);
  const addons = useAll('/addons', addonSchema).data ?? [];
  const name = (values.name.trim() || files?.manifest.name)?.toLowerCase();
  const existing = useAll('/apps', appSummarySchema).data?.find((app) =>
    [app.id, app.name.toLowerCase()].includes(name ?? ''),
  );
  const [preview, setPreview] = useState<z.infer<typeof appEnvironmentSchema>>();

  const send = useAction(
    async (step: Step) => {
      const source = await sourceOf(values);
      if (step === 'preview') setPreview(await api.post('/apps/preview', appEnvironmentSchema, source));
      else {
        const app = await api.post('/apps', appDetailsSchema, { ...source, image: values.image.trim() });
        await navigate(appPath(app), { state: SAVED });
      }
    },
    { inline: true },
  );
  const faults = fieldErrors(refusal);
  function take(step: Step) {
    setRefusal(undefined);
    send.mutate(step, { onError: setRefusal });
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (send.isPending) return;
    if (existing) {
      confirm({
        title: `Deploy over ${existing.name}?`,
        message: 'This image, manifest and .env replace its own. The values and add-ons that it has stay.',
        action: 'Deploy over it',
        onConfirm: () => take('deploy'),
      });
    } else take('deploy');
  }

  const fileProps = (field: 'manifest' | 'dotenv') => ({
    field,
    value: values[field],
    onChange: (text: string) => form.setFieldValue(field, text),
    error: fileError,
  });
  return (
    <Stack renderRoot={(props) => <form {...props} onSubmit={submit} />} gap="lg">
      <UnsavedGuard when={form.isDirty()} />
      <Section
        title="Image"
        description={
          <>
            One that the cluster can pull. To build and push a folder, run <Code>warren app deploy</Code> in it.
          </>
        }
      >
        <SimpleGrid cols={{ base: 1, sm: 3 }}>
          <TextInput
            label="Image"
            required
            placeholder={`${registry ?? 'registry.example.com'}/shop:1.2`}
            {...form.getInputProps('image')}
            error={faults.image}
          />
          <TextInput
            label="Name"
            required={!files?.manifest.name}
            placeholder={files?.manifest.name}
            {...form.getInputProps('name')}
            error={faults.name}
          />
          <NativeSelect
            label="Who can use it"
            data={ACCESS}
            {...form.getInputProps('access')}
            value={values.access || (existing?.access ?? 'members')}
          />
        </SimpleGrid>
      </Section>
      <Section title="Files" description="Both are optional. Keep secrets out of them: give those as variables below.">
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <FileField fileName="strongly.manifest.yaml" {...fileProps('manifest')} />
          <FileField fileName=".env" {...fileProps('dotenv')} />
        </SimpleGrid>
        {!(fileError instanceof ApiError && fileError.faults.length > 0) && <ErrorPanel error={fileError} />}
        <Warnings warnings={files?.warnings ?? []} />
      </Section>
      <VariableFields form={form} declared={files?.manifest.env ?? []} error={refusal} />
      {addons.length > 0 && (
        <Section title="Add-ons" description="The app finds these, with their passwords, in STRONGLY_SERVICES.">
          <Checkbox.Group aria-label="Add-ons" {...form.getInputProps('addons')}>
            <Group>
              {addons.map(({ id, label }) => (
                <Checkbox key={id} value={id} label={label} />
              ))}
            </Group>
          </Checkbox.Group>
        </Section>
      )}
      <ErrorPanel error={refusal} />
      <Group justify="flex-end" gap="xs">
        <Button
          variant="default"
          onClick={() => take('preview')}
          loading={send.isPending && send.variables === 'preview'}
        >
          Preview variables
        </Button>
        <Button type="submit" loading={send.isPending && send.variables === 'deploy'}>
          Deploy
        </Button>
      </Group>
      {preview && (
        <ViewDialog size="60rem" title="What the app would get" onClose={() => setPreview(undefined)}>
          <Stack>
            <Warnings warnings={preview.warnings} />
            <VariablesTable rows={preview.variables} />
          </Stack>
        </ViewDialog>
      )}
    </Stack>
  );
}

export function DeployScreen() {
  const platform = usePlatform();
  const canDeploy = useCan('apps:write');
  return (
    <Page title="Deploy app" back={{ to: paths.apps, label: 'Apps' }}>
      {canDeploy ? (
        <Loaded query={platform}>
          {({ hasCluster, registry }) => (hasCluster ? <DeployForm registry={registry} /> : <NoClusterForApps />)}
        </Loaded>
      ) : (
        <Empty title="Your role cannot deploy apps">Ask an admin of your organisation for one that can.</Empty>
      )}
    </Page>
  );
}
