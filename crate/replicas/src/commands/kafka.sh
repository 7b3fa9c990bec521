#!/bin/sh
# Reassigns Kafka's partitions, one batch after another. It stops at the first failure.
# BROKER is a broker's host:port, and Kafka's bin folder must be on the PATH. THROTTLE may limit the copying, in bytes a
# second. CONFIG may name a file of client properties.
(
set -eu
: "${BROKER:?Set BROKER to the host and port of a broker, such as localhost:9092}"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
trap 'exit 1' HUP INT TERM

# Shows what the last tool printed, and then says what is wrong.
fail() {
  cat "$work/reply" >&2
  echo "$1" >&2
  exit 1
}

reassign() {
  kafka-reassign-partitions.sh --bootstrap-server "$BROKER" ${CONFIG:+--command-config "$CONFIG"} "$@" </dev/null >"$work/reply" 2>&1
}

# --verify ends with status 0 whatever it finds, so each partition of the file must be reported as complete.
is_complete() {
  [ "$(grep -c '^Reassignment of partition .* is complete' "$work/reply")" = "$(grep -c '"topic"' "$work/file.json")" ]
}

# Kafka has no dry run, so this checks first what could go wrong. It takes the ids of the brokers that the batches name.
# Its input has the partitions that will change, with the replicas that the plan starts from.
check() {
  cat >"$work/file.json"
  kafka-broker-api-versions.sh --bootstrap-server "$BROKER" ${CONFIG:+--command-config "$CONFIG"} </dev/null >"$work/reply" 2>&1 ||
    fail "The brokers could not be listed."
  for id; do
    grep -q "(id: $id rack: .* -> (" "$work/reply" || { : >"$work/reply"; fail "Broker $id is not running. Nothing was changed."; }
  done
  reassign --list && grep -q '^No partition reassignments found' "$work/reply" ||
    fail "Another reassignment may be running. Nothing was changed."
  reassign --verify --preserve-throttles --reassignment-json-file "$work/file.json" && is_complete ||
    fail "The partitions are not where the plan expects them. Nothing was changed. Give diskfit a new listing."
}

# Takes the batch's number and the number of batches. Its input is the reassignment.
batch() {
  cat >"$work/file.json"
  echo "Batch $1 of $2."
  reassign --execute ${THROTTLE:+--throttle "$THROTTLE"} --reassignment-json-file "$work/file.json" &&
    grep -q '^Successfully started partition reassignment' "$work/reply" || fail "Kafka did not accept batch $1."
  # Once a batch has ended, --verify removes all throttles. They are kept unless this script has set them.
  keep=--preserve-throttles
  [ -z "${THROTTLE:-}" ] || keep=
  while :; do
    reassign --verify $keep --reassignment-json-file "$work/file.json" || fail "Batch $1 could not be verified."
    grep -q 'is still in progress' "$work/reply" || break
    sleep 5
  done
  is_complete || fail "After batch $1, some partitions are not in place."
}

# Its input has the partitions that their preferred leader is to take over.
elect() {
  cat >"$work/file.json"
  kafka-leader-election.sh --bootstrap-server "$BROKER" ${CONFIG:+--admin.config "$CONFIG"} --election-type preferred \
    --path-to-json-file "$work/file.json" </dev/null >"$work/reply" 2>&1 && ! grep -q '^Error' "$work/reply" ||
    fail "Every copy is in place, but some preferred leaders could not be elected."
}

CALLS

echo "Every partition is in place."
)
