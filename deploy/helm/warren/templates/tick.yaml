{{- define "warren.tickPod" -}}
metadata:
  labels: {{- include "warren.podLabels" (list . "tick" .Values.defaults) | nindent 4 }}
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  {{- include "warren.pod" (list . 1000 .Values.defaults) | nindent 2 }}
  containers:
    - name: tick
      {{- include "warren.container" (list . .Values.image .Values.tick.resources) | nindent 6 }}
      command: [warren, tick]
      env:
        - { name: WARREN_TICK_URL, value: 'http://{{ include "warren.name" . }}-scheduler' }
{{- end -}}
# The scheduler makes a CronJob with this pod for each schedule. This ConfigMap owns them, so they go when it does.
apiVersion: v1
kind: ConfigMap
metadata: {{- include "warren.metadata" (list . "tick") | nindent 2 }}
data:
  podTemplate: |- {{- include "warren.tickPod" . | fromYaml | toPrettyJson | nindent 4 }}
