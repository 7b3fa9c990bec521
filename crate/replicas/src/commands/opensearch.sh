#!/bin/sh
# Moves shards in an OpenSearch or Elasticsearch cluster, one batch after another. It stops at the first failure.
# CLUSTER is the cluster's address. CURL_OPTIONS may hold more options for curl, such as --netrc or --cacert FILE.
(
set -euf
: "${CLUSTER:?Set CLUSTER to the address of the cluster, such as http://localhost:9200}"
export LC_ALL=C
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
trap 'exit 1' HUP INT TERM

fail() {
  echo "$1" >&2
  exit 1
}

# Takes a path and options for curl. It prints the HTTP status, and keeps the reply.
send() {
  resource=$1
  shift
  curl -sS ${CURL_OPTIONS:-} -o "$work/reply" -w '%{http_code}' -H 'Content-Type: application/json' "$@" "${CLUSTER%/}/$resource"
}

# The same, but it fails unless the cluster accepts the request.
request() {
  : >"$work/reply"
  [ "$(send "$@")" = 200 ] || { cat "$work/reply" >&2; echo >&2; false; }
}

set_balancer() {
  request _cluster/settings -X PUT --data-binary "{\"transient\":{\"cluster.routing.rebalance.enable\":$1}}" &&
    grep -q '"acknowledged":true' "$work/reply"
}

restore_balancer() {
  set_balancer "$balancer" || fail "Set the transient setting cluster.routing.rebalance.enable back to $balancer yourself."
}

# Status 408 means that shards are still moving.
wait_for_moves() {
  health='_cluster/health?wait_for_no_relocating_shards&wait_for_no_initializing_shards&timeout=30s'
  while code=$(send "$health") && [ "$code" = 408 ]; do echo "Waiting for shards to finish moving."; done
  [ "$code" = 200 ] || fail "The cluster does not report its health."
}

# Prints the copies that the batch has under this key, as _cat/shards lists them once they have started.
copies() {
  text='("([^"\\]|\\.)*")'
  sed -n -E "s/.*\"index\":$text,\"shard\":([0-9]+)(,.*)?,\"$1\":$text.*/{\"index\":\\1,\"shard\":\"\\3\",\"state\":\"STARTED\",\"node\":\\5}/p" "$work/batch"
}

# Takes the batch's number and the number of batches. Its input is the body of the request.
batch() {
  cat >"$work/batch"
  echo "Batch $1 of $2."
  request '_cluster/reroute?metric=none&dry_run' --data-binary "@$work/batch" ||
    fail "The cluster refuses batch $1 in a dry run, so none of it was started."
  request '_cluster/reroute?metric=none' --data-binary "@$work/batch" && grep -q '"acknowledged":true' "$work/reply" ||
    fail "The cluster did not accept batch $1."
  wait_for_moves
  # Every copy that has moved so far must be in place, unless it has moved on.
  copies from_node >"$work/left"
  { cat "$work/placed"; copies to_node; copies node; } | sort -u >"$work/arrived"
  sort "$work/left" | comm -13 - "$work/arrived" >"$work/placed"
  request '_cat/shards?format=json&h=index,shard,state,node' || fail "The cluster does not list its shards."
  grep -oFf "$work/placed" "$work/reply" | sort -u | comm -13 - "$work/placed" >"$work/missing"
  [ ! -s "$work/missing" ] || { cat "$work/missing" >&2; fail "After batch $1, these copies are not in place."; }
}

request '_cluster/settings?filter_path=transient.cluster.routing.rebalance.enable' || fail "The cluster does not show its settings."
balancer=$(sed -n 's/.*"enable":\("[A-Za-z]*"\).*/\1/p' "$work/reply")
balancer=${balancer:-null}
trap 'restore_balancer; rm -r "$work"' EXIT
set_balancer '"none"' || fail "The cluster's own balancer could not be turned off."
wait_for_moves
: >"$work/placed"

CALLS

echo "Every copy is in place."
)
