{{- $supplied := include "warren.suppliedSecrets" . | fromJson }}
{{- if .Values.existingSecret }}
  {{- range $key, $value := $supplied }}
    {{- if $value }}
      {{- fail (printf "With existingSecret, the values can hold no key or password. Move this one to the key %s of that Secret." $key) }}
    {{- end }}
  {{- end }}
{{- else }}
{{- $stored := (lookup "v1" "Secret" .Release.Namespace (include "warren.secretName" .)).data | default dict }}
{{- $storedKey := get $stored "encryption-key" | b64dec }}
{{- if and $storedKey .Values.encryptionKey (not (has $storedKey (list .Values.encryptionKey .Values.previousEncryptionKey))) }}
  {{- fail "encryptionKey would replace the key that encrypts the stored secrets. To change keys, set previousEncryptionKey to the present one." }}
{{- end }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "warren.metadata" (list . "secrets") | nindent 2 }}
  annotations:
    # The volumes outlive the release, and without the master key the secrets in them are lost.
    helm.sh/resource-policy: keep
data:
  {{- range $key, $value := $supplied }}
  {{ $key }}: {{ $value | b64enc | default (get $stored $key) | default (randAlphaNum 43 | b64enc) | quote }}
  {{- end }}
{{- end }}
