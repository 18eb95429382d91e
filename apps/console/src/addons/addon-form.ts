import type { Addon } from '@warren/contracts';

export const valuesOf = (addon?: Addon) => ({
  label: addon?.label ?? '',
  description: addon?.description ?? '',
  environment: addon?.environment ?? 'development',
  version: '4.0',
  tier: addon?.tier ?? 'small',
  connectionString: '',
  managementUrl: addon?.managementUrl ?? '',
  check: true,
  hasBackups: Boolean(addon?.backups),
  backups: {
    schedule: addon?.backups?.schedule ?? 'daily',
    timezone: addon?.backups?.timezone ?? 'UTC',
    retentionDays: addon?.backups?.retentionDays ?? 7,
  },
});
export type AddonValues = ReturnType<typeof valuesOf>;

interface Subject {
  origin: Addon['origin'];
  /** Unset for a new one. */
  addon?: Addon;
}

/** Which of the optional fields apply. */
export function optionsOf({ origin, addon }: Subject, { connectionString, managementUrl }: AddonValues) {
  const isBroker = addon ? addon.type === 'rabbitmq' : /^\s*amqps?:/i.test(connectionString);
  const takesManagementUrl = origin === 'registered' && isBroker;
  return { takesManagementUrl, takesBackups: origin === 'provisioned' || (isBroker && managementUrl.trim() !== '') };
}

function fieldsOf(subject: Subject, values: AddonValues): Record<string, unknown> {
  const { label, description, environment, version, tier, connectionString, managementUrl } = values;
  const { takesManagementUrl, takesBackups } = optionsOf(subject, values);
  return {
    ...{ label, description, environment },
    ...(subject.origin === 'provisioned' ? { version, tier } : { connectionString }),
    ...(takesManagementUrl && { managementUrl: managementUrl.trim() || null }),
    backups: takesBackups && values.hasBackups ? values.backups : null,
  };
}

/**
 * For an add-on that exists, only what was changed. Its management URL is shown without its login, which sending it
 * back would erase.
 */
export function bodyOf(subject: Subject, values: AddonValues): Record<string, unknown> {
  const before = subject.addon ? fieldsOf(subject, valuesOf(subject.addon)) : {};
  const changed = Object.entries(fieldsOf(subject, values)).filter(
    ([field, value]) => JSON.stringify(value) !== JSON.stringify(before[field]),
  );
  return { ...Object.fromEntries(changed), check: values.check };
}
