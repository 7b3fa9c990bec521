# ---- Looking at the pool. Nothing in this part writes to it.

# Each failure is handled where it happens, so that the script can say what state the pool is in.
set +eu
export LC_ALL=C
steps_done=0 has_begun=no

say() { printf '%s\n' "$@"; }
among() { case " $2 " in *" $1 "*) return 0 ;; esac; return 1; }
value_of() { eval "say \"\${$1-}\""; }
source_of() { findmnt --noheadings --nofsroot --output SOURCE --target "$1" 2>/dev/null | tail -n 1; }
mount_field() { findmnt --noheadings --output "$1" --mountpoint "$MNT" 2>/dev/null | tail -n 1; }
is_mounted() { [ "$(mount_field FSTYPE)" = btrfs ]; }
is_writable() { case ,$(mount_field OPTIONS), in *,ro,* | *,emergency_ro,*) return 1 ;; esac; is_mounted; }

stop() {
  say "Stopped: $1"
  if [ "$has_begun" = no ]; then
    say "Nothing was changed."
  else
    say "$steps_done of the $step_count steps are done."
    is_mounted || say "The pool is not mounted."
    is_mounted && ! is_writable && say "The pool is read-only."
    is_mounted && say "It is now:" && btrfs filesystem show "$MNT" && btrfs filesystem df "$MNT"
    say "Unplug no disk that belongs to the pool. To go on, paste its output into diskfit again."
  fi
  exit 1
} >&2

# Sets uuid, listed_count, and listed: a line with the devid, size, allocated bytes and path of each disk that is present.
list_pool() {
  listing=$(btrfs filesystem show --raw "$1" 2>/dev/null)
  uuid=$(say "$listing" | awk '$(NF > 1 ? NF - 1 : 1) == "uuid:" { print $NF; exit }')
  [ -n "$uuid" ] || stop "btrfs finds no pool at $1."
  listed_count=$(say "$listing" | awk '$1 == "Total" { print $3 }')
  listed=$(say "$listing" | awk '$1 == "devid" && $4 > 0 && $NF != "MISSING" { print $2, $4, $6, $8 }')
}

devid_of() {
  say "$listed" | while read -r devid _ _ path; do
    [ "$(readlink -f -- "$path")" = "$(readlink -f -- "$1")" ] && say "$devid"
  done
}

missing_devids() {
  btrfs device usage "$MNT" 2>/dev/null | awk '/, ID: / { print $NF }' | while read -r devid; do
    say "$listed" | grep -q "^$devid " || say "$devid"
  done
}

# The profiles of the chunks whose kind matches $1, in lower case.
profiles_of() {
  btrfs filesystem df "$MNT" 2>/dev/null | awk -F '[,:] *' -v kind="$1" '$1 ~ kind { print tolower($2) }' | sort -u
}

# The physical disks below a device.
drives_of() { lsblk --noheadings --inverse --raw --output KNAME,TYPE "$1" 2>/dev/null | awk '$2 == "disk" { print $1 }'; }

fingerprint_of() {
  rest=0
  for digit in $(say "$1" | sed 's/-//g; s/./& /g'); do rest=$(((rest * 16 + 0x$digit) % modulus)); done
  say "$rest"
}
