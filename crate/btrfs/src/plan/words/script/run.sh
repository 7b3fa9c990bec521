# ---- Running the plan, and verifying what it has done.

prepare() {
  say "Preparing: $*"
  has_begun=yes
  "$@" </dev/null || stop "that command failed."
}

step() {
  say "Step $((steps_done + 1)) of $step_count: $*"
  has_begun=yes
  "$@" </dev/null || stop "step $((steps_done + 1)) failed."
  is_writable || stop "the pool turned read-only during step $((steps_done + 1))."
  steps_done=$((steps_done + 1))
  list_pool "$MNT"
}

# The first balance of a pool that was wholly full fails, unless a write has made Linux allocate a chunk.
allocate_a_chunk() {
  file=$(mktemp "$MNT/.diskfit.XXXXXX") || return 0
  fallocate --length 64MiB "$file" 2>/dev/null
  rm -f -- "$file"
}

# The status 2 means that the balance has ended by itself.
if_any() { "$@" || [ $? = 2 ]; }

has_joined() { [ -n "$(devid_of "$1")" ] || stop "$1 has not joined the pool."; }
has_left() { [ -z "$(devid_of "$1")" ] || stop "$1 is still in the pool. Unplug it, and mount the pool with -o degraded."; }

verify() {
  check_profiles "$data_after" "$metadata_after"
  set -- $sizes_after
  [ "$listed_count" = $# ] || stop "the pool has $listed_count disks, and should have $#."
  [ "$(say "$listed" | wc -l)" -eq $# ] || stop "a disk is still missing."
  for size in $(say "$listed" | cut -d ' ' -f 2 | sort -n); do
    [ "$size" -ge "$1" ] || stop "the pool uses $size bytes of a disk, and should use $1 or more."
    shift
  done
  btrfs filesystem usage -T "$MNT"
  say "Done. The pool has the profiles and the disks that were planned."
}

trap 'stop "the script was interrupted. A step that had begun may still be running."' INT TERM HUP
check_setting
check_identity
check_new_disks
is_mounted && check_mounted_pool && check_errors
preparations
is_writable || stop "$MNT is not mounted writable. The kernel's log says why. $again"
if [ "$has_begun" = yes ]; then
  planned_uuid=$uuid
  list_pool "$MNT"
  [ "$uuid" = "$planned_uuid" ] || stop "another pool is mounted at $MNT."
  check_mounted_pool
  [ "$pool" = "$MNT" ] || check_errors
fi
steps
verify
