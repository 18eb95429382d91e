const keyOf = ({ kind }, name) => `${kind}/${name}`;
const matches = (object, { labels = {}, fields = {} }) =>
  Object.entries(labels).every(([name, value]) => object.metadata.labels?.[name] === value) &&
  Object.entries(fields).every(([path, value]) => path.split('.').reduce((part, key) => part?.[key], object) === value);

/** Stores objects and runs no controller, so a test says what becomes of them. `npm run test:cluster` has the real thing. */
export class MemoryNamespace {
  objects = new Map();
  /** By the name of a pod. */
  printed = new Map();
  #versions = 0;

  constructor() {
    this.put({ kind: 'ConfigMap', metadata: { name: 'warren-apps', uid: 'the-owner' } });
  }

  put(object) {
    const stored = JSON.parse(JSON.stringify(object));
    stored.metadata.resourceVersion = String(++this.#versions);
    this.objects.set(keyOf(stored, stored.metadata.name), stored);
    return stored;
  }

  get = (kind, name) => this.objects.get(keyOf({ kind }, name));
  read = async ({ kind }, name) => this.get(kind, name);
  list = async ({ kind }, selector = {}) =>
    [...this.objects.values()].filter((object) => object.kind === kind && matches(object, selector));
  logs = async (pod) => this.printed.get(pod) ?? '';
  remove = async (object) => void this.objects.delete(keyOf(object, object.metadata.name));

  async apply(object) {
    const { spec, status, metadata } = this.get(object.kind, object.metadata.name) ?? {};
    const generation = (metadata?.generation ?? 0) + Number(JSON.stringify(spec) !== JSON.stringify(object.spec));
    return this.put({ ...object, status, metadata: { ...object.metadata, generation } });
  }
}
