apiVersion: v2
name: warren
description: Self-hosted workflow automation that never loses or doubles a run.
type: application
version: 0.1.0
appVersion: 0.1.0
# The first release in which a CronJob's timeZone is stable.
kubeVersion: '>=1.27.0-0'
