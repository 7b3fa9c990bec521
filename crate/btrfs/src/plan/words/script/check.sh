# ---- The checks of what a paste cannot vouch for.

again="Paste the pool's output into diskfit again."

check_setting() {
  for name in $variables; do
    [ -n "$(value_of "$name")" ] || stop "$name is not set. The top of this script says what it is."
  done
  [ "$(id -u)" = 0 ] || stop "this must be run as root."
  [ $((1 << 40)) = 1099511627776 ] || stop "this shell cannot count to the size of a disk. Use bash."
  for tool in btrfs findmnt lsblk wipefs blockdev awk; do command -v "$tool" >/dev/null || stop "$tool is not installed."; done
  if is_mounted; then pool=$MNT; else among DEV "$variables" && pool=$DEV || stop "no btrfs pool is mounted at $MNT."; fi
}

check_identity() {
  list_pool "$pool"
  [ -z "$fingerprint" ] || [ "$(fingerprint_of "$uuid")" = "$fingerprint" ] ||
    stop "$pool is not the pool that was planned for. Its UUID, $uuid, is not the one in the paste."
  [ "$listed_count" = "$disk_count" ] || stop "$pool has $listed_count disks, and the plan is for $disk_count. Is it another pool?"
  matched='' staying=''
  while read -r number devid name least most room errors fate; do
    given=$(value_of "DEVID$number")
    [ "$devid" = - ] && devid=${given:--}
    among "$fate" "missing dropped" && continue
    row=$(say "$listed" | awk -v devid="$devid" -v name="$name" -v least="$least" -v most="$most" -v taken="$matched " '
      (devid == "-" || $1 == devid) && (name == "-" || $4 == "/dev/" name || $4 == "/dev/mapper/" name) &&
      $2 >= least + 0 && $2 <= most + 0 && !index(taken, " " $1 " ") { print; exit }')
    [ -n "$row" ] || stop "$pool has nothing like disk $number of the plan (devid $devid, name $name, $least to $most bytes). Is it another pool?"
    check_disk $row
  done <<END
$disks
END
  present=$(($(say "$listed" | wc -l) - $(say "$disks" | grep -c 'dropped$')))
  [ "$present" -le "$(say $matched | wc -l)" ] || stop "a disk that was missing is back. $again"
  if among DEV "$variables"; then
    among "$(devid_of "$DEV")" "$staying" || stop "$DEV is not a disk that stays in this pool."
  fi
}

# The arguments are a line of listed.
check_disk() {
  matched="$matched $1"
  [ "$fate" = leaves ] || staying="$staying $1"
  [ "$name" = - ] || eval "DEVID$number=\$1"
  [ $(($2 - $3)) -ge "$room" ] || stop "$4 has $(($2 - $3)) bytes unallocated, and the plan needs $room. $again"
  eval "errors_on_$1=\$errors"
  among "OLD$number" "$variables" || return 0
  [ "$(devid_of "$(value_of "OLD$number")")" = "$1" ] || stop "OLD$number must be the disk that leaves, $4."
}

check_new_disks() {
  seen='' drives=''
  for devid in $staying; do drives="$drives $(drives_of "$(say "$listed" | awk -v devid="$devid" '$1 == devid { print $4 }')" | xargs)"; done
  for need in $needs; do
    name=${need%:*} least=${need#*:}
    path=$(readlink -f -- "$(value_of "$name")")
    [ -b "$path" ] || stop "$name is not a disk or a partition."
    among "$path" "$seen" && stop "$path is given twice. Each variable needs a disk of its own."
    seen="$seen $path"
    case $path in /dev/ram* | /dev/zram*) stop "$path is in memory, so a crash would destroy the pool." ;; esac
    [ "$(blockdev --getro "$path")" = 0 ] || stop "$path is read-only."
    bytes=$(blockdev --getsize64 "$path")
    [ "$bytes" -ge "$least" ] || stop "$path has $bytes bytes, and $name needs $least."
    found=$(wipefs --no-act --parsable "$path") || stop "wipefs cannot read $path."
    found=$(say "$found" | sed '/^#/d; s/.*,//' | sort -u | xargs)
    [ -z "$found" ] || stop "$path is not blank: it holds $found. To lose ALL that is on it, run wipefs --all on it first."
    [ "$(lsblk --noheadings --list "$path" | wc -l)" -le 1 ] || stop "$path has partitions, or is in use below another device."
    case $is_redundant:$name in no:* | *:SPARE*) continue ;; esac
    for drive in $(drives_of "$path"); do
      among "$drive" "$drives" && stop "$path is on $drive, as another disk of the pool is. They would fail together."
    done
    drives="$drives $(drives_of "$path" | xargs)"
  done
}

check_idle() {
  operation=$(cat "/sys/fs/btrfs/$uuid/exclusive_operation" 2>/dev/null)
  case $cancels_balance:$operation in *:none | *: | yes:balance*) ;; *) stop "the pool is busy with: $operation. Let that end." ;; esac
  [ "$cancels_balance" = yes ] || btrfs balance status "$MNT" >/dev/null || stop "a balance is running or paused. $again"
  btrfs replace status -1 "$MNT" 2>/dev/null | grep -q '% done' && stop "a disk is being replaced. Let that end."
  btrfs scrub status "$MNT" 2>/dev/null | grep -qE '^Status: +running|running for' && stop "a scrub is running. Let it end."
  while read -r file kind _; do
    [ "$kind" = file ] && file=$(printf %b "$file") && [ "$(source_of "$file")" = "$(source_of "$MNT")" ] &&
      stop "the swap file $file is in use, so btrfs would not move its chunks. Turn it off with swapoff."
  done </proc/swaps
}

check_errors() {
  while read -r devid _ _ path; do
    known=$(value_of "errors_on_$devid")
    [ "${known:--}" = - ] && continue
    counts=$(btrfs device stats "$path") || stop "the error counts of $path cannot be read."
    count=$(say "$counts" | awk '{ sum += $NF } END { printf "%.0f", sum }')
    [ "$count" -le "$known" ] || stop "btrfs has counted $count errors on $path, and the plan allows for $known. $again"
  done <<END
$listed
END
  # A stale disk can show in the log alone. What came before the latest mount of a pool by this name is not about it.
  complaint=$(dmesg 2>/dev/null | awk -v listed="$(say "$listed" | while read -r _ _ _ path; do readlink -f -- "$path"; done | xargs)" \
    -v uuid="$uuid" -v knows="$knows_bad_copies" '
    match($0, /BTRFS.*\(device [^ :)]+/) {
      name = substr($0, RSTART, RLENGTH); sub(/.*\(device /, "", name)
      if (!index(listed " ", "/dev/" name " ")) next
      if (/first mount of filesystem/) { is_other = !index($0, uuid); if (is_other) damage = bad = "" }
      if (is_other) next
      if (/scrub: finished .* status: 0/) bad = ""
      if (/corrupt (leaf|node)|tree block corruption/) damage = $0
      if (/verify failed|bad tree block|error corrected|csum failed| is missing/ && knows == "no") bad = $0
    }
    END { print (damage ? damage : bad) }')
  [ -z "$complaint" ] || stop "$(say "the kernel's log has a message that the plan does not allow for. $again" "$complaint")"
}

# The pool's data may have only the profiles in $1, and its metadata only those in $2. An empty list allows any.
check_profiles() {
  for profile in $(profiles_of '^Data'); do
    among "$profile" "${1:-$profile}" || stop "the pool has $profile data, and the plan expects $1."
  done
  for profile in $(profiles_of '^(Metadata|System)$'); do
    among "$profile" "${2:-$profile}" || stop "the pool has $profile metadata, and the plan expects $2."
  done
}

check_mounted_pool() {
  check_idle
  check_profiles "$data_before" "$metadata_before"
}

# Sets the DEVID variable with number $1, unless it is set, to the devid of the one disk that is missing.
look_up_missing() {
  given=$(value_of "DEVID$1") devids=$(missing_devids | xargs)
  among "${given:=$devids}" "$devids" && [ -n "$given" ] && [ "${given#* }" = "$given" ] ||
    stop "set DEVID$1 to the devid of a missing disk. Those are: $devids."
  eval "DEVID$1=\$given"
}
