import type { Device } from "../../../generated/partitions.js";
import type { Instance } from "../../api/types.js";
import type { Example } from "../view.js";

type Fields = Omit<Instance<"partitions">, "version" | "kind">;

const example = (title: string, fields: Fields): Example<"partitions"> => ({
  title,
  instance: { version: 1, kind: "partitions", ...fields },
});

const GIB = 2 ** 30;
const volume = (name: string, mount: string, gib: number, used: number): Device => ({
  name: `vg-${name}`,
  size_bytes: gib * GIB,
  holds: "xfs",
  mount,
  file_system_bytes: gib * GIB - 2 ** 26,
  used_percent: used,
  logical: { group: "vg", name, type: "plain" },
});

/** In sectors: 255 heads of 63. */
const CYLINDER = 16_065;

export const examples: [Example<"partitions">, ...Example<"partitions">[]] = [
  example("A Linux machine", {
    disk: "256 GiB",
    label: "gpt",
    requests: [
      { name: "boot", type: "efi", size: "500 MB" },
      { name: "swap", type: "swap", size: "16 GiB" },
      { name: "root", size: "25%" },
      { name: "home", size: "rest" },
    ],
  }),
  example("Grow a partition on an enlarged virtual disk", {
    disk: "80 GiB",
    label: "gpt",
    table: { last_usable: 83_886_046 },
    existing: [
      { number: 1, start: 2048, end: 1_050_623, description: "EFI system" },
      { number: 2, start: 1_050_624, end: 83_884_031, name: "root" },
    ],
    changes: [{ resize: 2, size: "rest" }],
  }),
  example("/var is full, and the disk was enlarged", {
    disk: "100 GiB",
    label: "gpt",
    existing: [
      { number: 1, start: 2048, end: 2_099_199, description: "EFI system" },
      { number: 2, start: 2_099_200, end: 106_956_799, description: "Linux LVM" },
    ],
    machine: {
      devices: [
        { name: "disk2", physical: { group: "vg", size_bytes: 50 * GIB, free_bytes: 10 * GIB } },
        volume("root", "/", 25, 31),
        volume("var", "/var", 15, 97),
      ],
    },
  }),
  example("Half of LVM is unused", {
    disk: "100 GiB",
    label: "gpt",
    existing: [
      { number: 1, start: 2048, end: 4095, description: "BIOS boot" },
      { number: 2, start: 4096, end: 4_198_399, name: "boot" },
      {
        number: 3,
        start: 4_198_400,
        end: 209_713_151,
        name: "system",
        holds: [
          { kind: "lvm", name: "vg", size_bytes: 98 * GIB, free_bytes: 49 * GIB },
          { kind: "volume", name: "root", size_bytes: 49 * GIB },
          { kind: "ext4", size_bytes: 48 * GIB, root: true },
        ],
      },
    ],
  }),
  example("Grow a partition with swap in the way", {
    disk: "60 GiB",
    label: "dos",
    existing: [
      { number: 1, start: 2048, end: 54_525_951, type: "83", bootable: true },
      { number: 2, start: 54_527_998, end: 62_912_511, type: "5" },
      { number: 5, start: 54_528_000, end: 62_912_511, type: "82" },
    ],
    changes: [{ resize: 1, size: "rest" }],
  }),
  example("Will a 512 GB disk fit on 480 GB?", {
    disk: "480 GB",
    label: "gpt",
    table: { disk_bytes: 512_110_190_592 },
    existing: [
      { number: 1, start: 2048, end: 1_050_623, description: "EFI system" },
      { number: 2, start: 1_050_624, end: 210_765_823, name: "root" },
      { number: 3, start: 210_765_824, end: 1_000_214_527, name: "home" },
    ],
  }),
  example("1 MiB beside 4 TB", {
    disk: "4 TB",
    label: "gpt",
    requests: [
      { name: "grub", type: "bios-boot", size: "1 MiB" },
      { name: "array", type: "raid", size: "rest" },
    ],
  }),
  example("Six partitions on MBR", {
    disk: "120 GiB",
    label: "dos",
    requests: [
      { name: "boot", size: "1 GiB" },
      { name: "root", size: "30 GiB" },
      { name: "swap", type: "swap", size: "8 GiB" },
      { name: "var", size: "20 GiB" },
      { name: "tmp", size: "10 GiB" },
      { name: "home", size: "rest" },
    ],
  }),
  example("Around Windows, with one too large", {
    disk: "400 GiB",
    label: "gpt",
    existing: [
      { number: 1, start: 2048, end: 206_847, description: "EFI system" },
      { number: 2, start: 206_848, end: 419_637_247, description: "Windows data" },
      { number: 3, start: 836_761_600, end: 838_858_751, description: "Recovery" },
    ],
    requests: [
      { name: "root", size: "80 GiB" },
      { name: "games", size: "150 GiB" },
      { name: "swap", type: "swap", size: "16 GiB" },
    ],
  }),
  example("Check: an old disk from sector 63", {
    disk: 61_492_838_400,
    physical_sector_size: 4096,
    label: "dos",
    existing: [
      { number: 1, start: 63, end: 208_844, type: "83", bootable: true },
      { number: 2, start: 208_848, end: 4_401_809, type: "82" },
      { number: 3, start: 4_403_200, end: 120_000_511, type: "83" },
    ],
  }),
  example("Check: a USB disk that misleads parted", {
    disk: 2_000_398_934_016,
    physical_sector_size: 4096,
    optimal_io_size: 33_553_920,
    label: "gpt",
    existing: [{ number: 1, start: 65_535, end: 3_907_029_134, name: "backup" }],
  }),
  example("Theory: libvirt and a spare cylinder", {
    disk: "256 MiB",
    label: "dos",
    policy: "libvirt",
    requests: [{ size: "100 MiB" }, { size: 82_252_800 }],
  }),
  example("Theory: libvirt and a logical partition one sector short", {
    disk: "64 MiB",
    label: "dos",
    policy: "libvirt",
    existing: [
      { number: 1, start: 63, end: 4095, type: "83" },
      { number: 2, start: 4096, end: 8191, type: "83" },
      { number: 3, start: 8192, end: CYLINDER - 1, type: "83" },
      { number: 4, start: CYLINDER, end: 8 * CYLINDER - 1, type: "5" },
    ],
    requests: [{ size: 8_193_024 }],
  }),
];
