// Writes the settings of a trigger or a node, as `describeSettings` gives them, as Markdown.

const KINDS = { string: 'text', integer: 'whole number', number: 'number', boolean: 'boolean', object: 'map' };

export function code(value) {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``;
}

const count = (number) => number.toLocaleString('en-US');
const alternativesOf = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(alternativesOf) ?? [schema];

function rangeOf({ minimum, exclusiveMinimum, maximum }) {
  if (minimum !== undefined && maximum !== undefined) return `, ${count(minimum)} to ${count(maximum)}`;
  if (maximum !== undefined) return `, up to ${count(maximum)}`;
  if (minimum !== undefined) return `, from ${count(minimum)}`;
  return exclusiveMinimum === undefined ? '' : `, over ${count(exclusiveMinimum)}`;
}

function kindsOf(schema) {
  if (schema.enum) return [schema.enum.map(code).join(', ')];
  if ('const' in schema) return [code(schema.const)];
  if (schema.type !== 'array') {
    const types = [schema.type].flat().filter((type) => type !== 'null');
    return types.map((type) => (KINDS[type] ?? 'any') + rangeOf(schema));
  }
  const most = schema.maxItems ? `up to ${count(schema.maxItems)}` : 'several';
  const item = typeOf(schema.items ?? {});
  const list = `list${schema.maxItems ? ` of ${most}` : ''}`;
  if (schema.takesOne) return [`${item} (one or ${most})`];
  return [Object.hasOwn(KINDS, schema.items?.type) && !schema.items.enum ? `${list} (each ${item})` : list];
}

function typeOf(schema) {
  const forms = [...alternativesOf(schema), ...(schema.properties && schema.otherForm ? [schema.otherForm] : [])];
  return [...new Set(forms.flatMap((form) => alternativesOf(form).flatMap(kindsOf)))].join(' or ');
}

/** The maps that a setting may be or hold, each with what stands between its name and those of their keys. */
function mapsIn(schema, joint = '') {
  return alternativesOf(schema).flatMap((form) => {
    if (form.properties) return [{ map: form, joint: `${joint}.` }];
    if (form.items) return mapsIn(form.items, `${joint}[]`);
    return typeof form.additionalProperties === 'object' ? mapsIn(form.additionalProperties, `${joint}.NAME`) : [];
  });
}

function* settingsIn(map, prefix, isOpaque) {
  const isRequired = (key) => map.required?.includes(key) ?? false;
  const requiredFirst = Object.entries(map.properties ?? {}).toSorted(([a], [b]) => isRequired(b) - isRequired(a));
  for (const [key, schema] of requiredFirst) {
    const name = prefix + key;
    const otherNames = Object.keys(map.otherNames ?? {}).filter((other) => map.otherNames[other] === key);
    yield { name, schema, otherNames, isRequired: isRequired(key) };
    if (isOpaque(name)) continue;
    for (const { map: inner, joint } of mapsIn(schema)) yield* settingsIn(inner, name + joint, isOpaque);
  }
}

function rowOf([{ name, schema, otherNames, isRequired }, ...otherForms], notes) {
  if (!schema.description) throw new Error(`The setting ${name} has no description. Give its schema one.`);
  const type = typeOf(otherForms.length > 0 ? { anyOf: [schema, ...otherForms.map((form) => form.schema)] } : schema);
  const hasDefault = schema.default !== undefined;
  const also = otherNames.length > 0 && `Also ${otherNames.map(code).join(', ')}.`;
  const meaning = [schema.description, notes[name], also].filter(Boolean).join(' ');
  return [code(name), type, hasDefault ? code(schema.default) : isRequired ? 'required' : '', meaning];
}

/** A setting that has a note in `opaque` gets that in place of rows for its own keys. */
export function settingsTable(config, opaque = {}) {
  const settings = [...settingsIn(config, '', (name) => name in opaque)];
  if (settings.length === 0) return 'It has no settings.';
  const rows = [...Map.groupBy(settings, ({ name }) => name).values()].map((forms) => rowOf(forms, opaque));
  return [['Setting', 'Type', 'Default', 'Meaning'], Array(4).fill('---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}
