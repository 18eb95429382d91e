# Passes once every service is ready and the admin key opens the management API. It changes nothing.
apiVersion: v1
kind: Pod
metadata:
  {{- $metadata := include "warren.metadata" (list . "test") | fromYaml }}
  name: {{ $metadata.name }}
  labels: {{- merge $metadata.labels .Values.defaults.podLabels | toYaml | nindent 4 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  {{- include "warren.pod" (list . 1000 .Values.defaults) | nindent 2 }}
  containers:
    - name: test
      {{- include "warren.container" (list . .Values.image .Values.tick.resources) | nindent 6 }}
      env:
        - { name: WARREN_URL, value: 'http://{{ include "warren.name" . }}-api' }
        {{- include "warren.secretVariable" (list . "WARREN_API_KEY" "admin-key") | nindent 8 }}
      command:
        - sh
        - -ec
        - |
          node --input-type=module <<'END'
          const deadline = Date.now() + 120_000;
          for (;;) {
            const answer = await fetch(process.env.WARREN_URL + '/readyz').catch((error) => console.log(String(error.cause)));
            if (answer) console.log(await answer.text());
            if (answer?.ok) break;
            if (Date.now() > deadline) process.exit(1);
            await new Promise((resolve) => setTimeout(resolve, 2000));
          }
          END
          warren workflows list
