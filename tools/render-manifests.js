// Renders the chart into plain manifests with a kustomization: in deploy/k8s, or in the new folder that is named.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const deploy = fileURLToPath(new URL('../deploy', import.meta.url));

const NOTICE = '# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.\n';
const HELM_LABEL = /^ +(helm\.sh\/chart|app\.kubernetes\.io\/managed-by): .*\n/gm;

function renderTemplates() {
  const chart = path.join(deploy, 'helm/warren');
  // Apps need a second namespace and a RoleBinding that names the first, which these manifests cannot know.
  const values = 'existingSecret=warren-secrets,apps.enabled=false';
  const args = ['template', 'warren', chart, '--skip-tests', '--set', values];
  const rendered = execFileSync('helm', args, { encoding: 'utf8' }).replace(HELM_LABEL, '');
  const files = {};
  for (const document of rendered.split(/^---\n/m).slice(1)) {
    const [, name, body] = /^# Source: warren\/templates\/(.+)\n([^]*)/.exec(document);
    files[name] = `${files[name] ?? ''}---\n${body.trim()}\n`;
  }
  return files;
}

/** Kustomize's `images` does not look inside the JSON of the tick pod, so this copies the scheduler's image into it. */
function tickImageTransformer(tickManifest) {
  const pieces = tickManifest.slice(tickManifest.indexOf('podTemplate:')).split('"');
  return `apiVersion: builtin
kind: ReplacementTransformer
metadata: { name: tick-image }
replacements:
  - source: { kind: Deployment, name: warren-scheduler, fieldPath: spec.template.spec.containers.0.image }
    targets:
      - select: { kind: ConfigMap, name: warren-tick }
        fieldPaths: [data.podTemplate]
        options: { delimiter: '"', index: ${pieces.indexOf('image') + 2} }
`;
}

const kustomization = (resources) => `apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
${resources.map((name) => `  - ${name}\n`).join('')}`;

const templates = renderTemplates();
const files = {
  ...templates,
  'kustomization.yaml': `${kustomization(Object.keys(templates).sort())}transformers:\n  - tick-image\n`,
  'tick-image/kustomization.yaml': kustomization(['transformer.yaml']),
  'tick-image/transformer.yaml': tickImageTransformer(templates['tick.yaml']),
};

const [named] = process.argv.slice(2);
const target = named ?? path.join(deploy, 'k8s');
if (!named) rmSync(target, { recursive: true, force: true });
mkdirSync(path.join(target, 'tick-image'), { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(path.join(target, name), NOTICE + text, { flag: 'wx' });
