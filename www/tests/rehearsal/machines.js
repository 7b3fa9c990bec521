// The machines on which steps are rehearsed. Each has `disks`, the shell that `builds` its layers, and `jobs`.
//
// A job pastes the output of a command, by default diskfit's own line, and takes the first suggestion. Then the file
// system that it `grows` must have gained `mib`, and its `check` must pass. A job that `stops` must fail and change no
// size, and one that is `refused` must get no steps.

const gpt = (...rows) => `label: gpt\n${rows.join("\n")}\n`;
const dos = (...rows) => `label: dos\n${rows.join("\n")}\n`;
const BRIEF = "lsblk; df -h";
const liesOn = (volume, disks) =>
  `[ "$(lvs -a --noheadings -o devices ${volume} | grep -o 'vd.' | sort -u | xargs)" = '${disks}' ]`;
const fitsItsPool = (volume, pool) =>
  `[ $(bytes ${volume}) -le $(bytes ${pool}) ] && [ $(vgs --noheadings -o vg_free_count ${pool.split("/")[0]}) -gt 0 ]`;

export const MACHINES = {
  "plain-partitions": {
    disks: [
      { mib: 400, to: 1000, table: gpt(",50M,U", ",") },
      { mib: 400, to: 1000, table: dos(",") },
      { mib: 900 },
      { mib: 400, to: 1000, table: gpt(",") },
    ],
    builds: `make ext4 /dev/vda2 /srv full; make xfs /dev/vdb1 /home
      mkfs.ext4 -q /dev/vdc 300M; place /dev/vdc /backup; make btrfs /dev/vdd1 /media`,
    jobs: [
      { grows: "/srv", mib: 500 },
      { paste: BRIEF, volume: "/home", disk: "/dev/vdd", stops: true },
      { paste: BRIEF, volume: "/home", grows: "/home", mib: 550 },
      { paste: BRIEF, volume: "/backup", grows: "/backup", mib: 500 },
      { grows: "/media", mib: 550 },
    ],
  },
  encryption: {
    disks: [
      { mib: 500, to: 1100, table: gpt(",60M", ",") },
      { mib: 500, to: 1100, table: gpt(",,V") },
      { mib: 200, to: 800, table: gpt(",") },
    ],
    builds: `make ext4 /dev/vda1 /boot; lock /dev/vda2 vda2_crypt; vgcreate my-host /dev/mapper/vda2_crypt
      lvcreate -n swap_1 -L 32M my-host; mkswap /dev/my-host/swap_1; lvcreate -n srv -l 100%FREE my-host
      make ext4 /dev/my-host/srv /srv full
      vgcreate vault /dev/vdb1; lvcreate -n mail -l 100%FREE vault; lock /dev/vault/mail mail-open
      make xfs /dev/mapper/mail-open /mail
      lock /dev/vdc1 secret; make ext4 /dev/mapper/secret /secret`,
    jobs: [
      { grows: "/srv", mib: 500 },
      { paste: "lsblk -f; lsblk; df -h", volume: "/mail", grows: "/mail", mib: 550 },
      { paste: "fdisk -l /dev/vdc", grows: "/secret", mib: 500 },
    ],
  },
  "thin-pools": {
    disks: [
      { mib: 600, to: 1400, table: gpt(",,V") },
      { mib: 700, to: 1300, table: gpt(",,V") },
    ],
    builds: `vgcreate fast /dev/vda1; lvcreate -T -L 400M fast/pool; lvcreate -T -V 320M -n db fast/pool
      lvcreate -n zlog -L 64M fast; make xfs /dev/fast/db /db full; make ext4 /dev/fast/zlog /log
      vgcreate pve /dev/vdb1; lvcreate -n iso -L 200M pve; lvcreate -T -L 400M pve/data
      lvcreate -T -V 100M -n vm-100-disk-0 pve/data; make ext4 /dev/pve/iso /iso`,
    jobs: [
      { paste: BRIEF, grows: "/db", mib: 800, check: fitsItsPool("fast/db", "fast/pool") },
      { volume: "/db", grows: "/db", mib: 70, check: fitsItsPool("fast/db", "fast/pool") },
      { refused: "choose_volume", paste: "lsblk /dev/vdb; df -h /iso" },
      {
        volume: "pve/data",
        check: `[ $(bytes pve/data) -gt 1000000000 ] && ${fitsItsPool("pve/vm-100-disk-0", "pve/data")}`,
      },
    ],
  },
  "group-on-two-disks": {
    disks: [{ mib: 500, table: gpt(",,V") }, { mib: 500, to: 900, table: gpt(",,V") }, { mib: 600 }, { mib: 600 }],
    builds: `vgcreate vg /dev/vda1 /dev/vdb1; lvcreate -n srv -L 300M vg /dev/vda1; lvcreate -n home -L 100M vg /dev/vdb1
      make ext4 /dev/vg/srv /srv full; make ext4 /dev/vg/home /home
      vgcreate one /dev/vdc; lvcreate -n www -L 100M one; make ext4 /dev/one/www /www
      vgcreate two /dev/vdd; lvcreate -n git -L 100M two; make ext4 /dev/two/git /git`,
    jobs: [
      { paste: "df -h /srv; vgs vg", grows: "/srv", mib: 150, check: liesOn("vg/srv", "vda") },
      { volume: "/srv", grows: "/srv", mib: 700, check: liesOn("vg/srv", "vda vdb") },
      { paste: "df -h /www; vgdisplay one; lvdisplay one", grows: "/www", mib: 450 },
      { paste: "df -h /git; pvdisplay /dev/vdd", grows: "/git", mib: 450 },
    ],
  },
  "swap-and-logicals": {
    disks: [
      { mib: 300, to: 900, table: dos(",200M", ",,5", ",,S") },
      { mib: 300, to: 900, table: dos(",50M", ",,5", ",,V") },
      { mib: 300, to: 900, table: gpt(",200M", ",,S") },
      { mib: 600, table: dos(",200M", ",,5") },
    ],
    builds: `make ext4 /dev/vda1 /srv full; mkswap -L old /dev/vda5; swapon /dev/vda5
      vgcreate vg /dev/vdb5; lvcreate -n data -l 100%FREE vg; make ext4 /dev/vg/data /data
      make ext4 /dev/vdc1 /opt; cryptsetup open --type plain --cipher aes-xts-plain64 --key-file /dev/urandom /dev/vdc2 cryptswap
      mkswap /dev/mapper/cryptswap; swapon /dev/mapper/cryptswap; make ext4 /dev/vdd1 /home`,
    jobs: [
      { grows: "/srv", mib: 500, check: "swapon --show=LABEL | grep -qx old" },
      { paste: BRIEF, volume: "/data", grows: "/data", mib: 500 },
      { volume: "/opt", refused: "no_room" },
      { paste: "fdisk -l /dev/vdc; df -h /opt", stops: true, check: "grep -qE 'cryptswap|dm-' /proc/swaps" },
      { volume: "/home", grows: "/home", mib: 350 },
    ],
  },
  raid: {
    disks: [
      { mib: 500, to: 900, table: gpt(",,R") },
      { mib: 500, to: 900, table: gpt(",,R") },
    ],
    builds: `mdadm --create --run --assume-clean --level 1 --raid-devices 2 /dev/md0 /dev/vda1 /dev/vdb1
      vgcreate vg /dev/md0; lvcreate -n srv -L 200M vg; make ext4 /dev/vg/srv /srv full`,
    jobs: [
      { grows: "/srv", mib: 250 },
      { volume: "/srv", refused: "not_modelled" },
    ],
  },
};
