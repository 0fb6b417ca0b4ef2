#!/bin/sh
# Registers the .avsc files, for a registry where programs may not (auto.register.schemas=false).
# Usage: register-schemas.sh [REGISTRY_URL [TOPIC_PREFIX [SCHEMA_DIRECTORY]]]
set -eu
registry=${1:-http://localhost:8081}
prefix=${2:-ticks}
schemas=${3:-$(dirname "$0")/../schemas}
# That is their folder in the distribution, and their module in a checkout.
[ ! -d "$schemas/src" ] || schemas=$schemas/src/main/avro

for pair in intake:IntakeRecord triggers:Trigger trigger-batches:TriggerBatch status:Status \
  incidents:Incident rejected:Rejected coincidences:Coincidence \
  coincidence-batches:CoincidenceBatch verdicts:Verdict pointing:Pointing summaries:Summary \
  observations:Observation cameras:CameraStatus verdict-batches:VerdictBatch \
  app-starts:AppStart; do
  request=$(jq '{schema: tojson}' "$schemas/${pair#*:}.avsc")
  subject=$prefix.${pair%:*}-value
  answer=$(curl --silent --show-error --fail-with-body --header 'Content-Type: application/json' \
    --data-binary "$request" "$registry/subjects/$subject/versions") || {
    printf '%s: %s\n' "$subject" "$answer" >&2
    exit 1
  }
  printf '%s has id %s\n' "$subject" "$(printf '%s' "$answer" | jq .id)"
done
