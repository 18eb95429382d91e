import { type Kind, type Labels, MANAGED_BY, type NamedObject, type Namespace, type Owner } from './objects.ts';

export interface ReconcilerOptions {
  /** It puts these on its objects and sees no others, so that several reconcilers can share a kind and an owner. */
  labels?: Labels;
  /** Never deletes an object to undo what someone added to its spec: that would cost it its pods or its address. */
  keepsAdditions?: boolean;
}

/** Keeps the objects of one kind and one owner as they should be: it applies those wanted, and prunes the rest. */
export class Reconciler {
  /** By name, what was last applied and the version that came of it. While both hold, there is nothing to do. */
  private readonly applied = new Map<string, string>();

  constructor(
    private readonly namespace: Namespace,
    private readonly kind: Kind,
    private readonly fieldManager: string,
    private readonly options: ReconcilerOptions = {},
  ) {}

  /** Resolves to what went wrong, by name. One object's failure holds up no other. */
  async pass(owner: Owner, wantedNow: () => Promise<NamedObject[]>): Promise<Map<string, unknown>> {
    const { labels } = this.options;
    // In this order, so that an object which another replica has just made is never taken for an unwanted one.
    const actual = new Map(
      (await this.namespace.list(this.kind, { labels })).map((object) => [object.metadata.name, object]),
    );
    const wanted = new Map((await wantedNow()).map((object) => [object.metadata.name, ownedBy(owner, object, labels)]));
    const failures = new Map<string, unknown>();
    for (const name of this.applied.keys()) if (!wanted.has(name)) this.applied.delete(name);
    for (const [name, object] of wanted) {
      await this.ensure(object, actual.get(name), owner).catch((error: unknown) => failures.set(name, error));
    }
    for (const [name, object] of actual) {
      if (wanted.has(name) || !belongsTo(owner, object)) continue;
      await this.namespace.remove(object).catch((error: unknown) => failures.set(name, error));
    }
    return failures;
  }

  private async ensure(wanted: NamedObject, found: NamedObject | undefined, owner: Owner): Promise<void> {
    const { name } = wanted.metadata;
    const stateOf = (object: NamedObject) => JSON.stringify([wanted, object.metadata.resourceVersion]);
    if (found && this.applied.get(name) === stateOf(found)) return;
    if (found && !belongsTo(owner, found) && !this.isOrphan(found)) {
      throw new Error(`The ${this.kind.kind} ${name} is not Warren's, so it is left alone.`);
    }
    let result = await this.namespace.apply(wanted, this.fieldManager);
    // Applying takes back the fields that were changed, but not those that were added.
    if (
      !this.options.keepsAdditions &&
      result.metadata.managedFields?.some(
        ({ manager, fieldsV1 }) => manager !== this.fieldManager && 'f:spec' in Object(fieldsV1),
      )
    ) {
      await this.namespace.remove(result);
      result = await this.namespace.apply(wanted, this.fieldManager);
    }
    this.applied.set(name, stateOf(result));
  }

  /** One that this reconciler made, and whose owner someone has edited away. */
  private isOrphan({ metadata: { ownerReferences = [], managedFields = [] } }: NamedObject): boolean {
    return ownerReferences.length === 0 && managedFields.some(({ manager }) => manager === this.fieldManager);
  }
}

const belongsTo = (owner: Owner, { metadata }: NamedObject) =>
  metadata.ownerReferences?.some(({ uid }) => uid === owner.uid) ?? false;

function ownedBy(owner: Owner, object: NamedObject, ownLabels?: Labels): NamedObject {
  const labels = { ...object.metadata.labels, ...ownLabels, ...MANAGED_BY };
  return { ...object, metadata: { ...object.metadata, labels, ownerReferences: [owner] } };
}
