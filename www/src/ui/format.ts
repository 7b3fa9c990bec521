// Figures as text. The locale is fixed, so that a shared link reads the same to everyone.

/** The first formatter takes long to make, and most runs of the command need none. */
function formatter(options: Intl.NumberFormatOptions): (value: number) => string {
  let made: Intl.NumberFormat | undefined;
  return (value) => {
    made ??= new Intl.NumberFormat("en-US", options);
    return made.format(value);
  };
}

const whole = formatter({ maximumFractionDigits: 0 });
const threeDigits = formatter({ maximumSignificantDigits: 3 });
const short = formatter({ notation: "compact", maximumSignificantDigits: 3 });

/** `1,234,567` */
export const count = (value: number): string => whole(value);

/** `0.0123`, `12.3`, `1,235`: three digits, or all of the whole ones. */
export const decimal = (value: number): string => (Math.abs(value) >= 100 ? whole : threeDigits)(value);

/** `1.23M`, for axes and other tight places. */
export const compact = (value: number): string => short(value);

/** `12.3%` for 0.123. Only the whole reads as 100%. */
export function percent(fraction: number): string {
  return fraction > 0.999 && fraction < 1 ? ">99.9%" : `${decimal(fraction * 100)}%`;
}

/** `1 disk`, `2 disks` */
export const counted = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`;

/** `a, b and c`, or `a, b and 7 more` past `most` items. */
export function listed(items: readonly string[], most = 4): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${count(items.length - most + 1)} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : (shown[0] ?? "");
}

/** Cuts a user's text to fit a label. */
export function clipped(text: string, characters: number): string {
  const letters = [...text.slice(0, 2 * characters + 2)];
  return letters.length > characters ? `${letters.slice(0, Math.max(1, characters - 1)).join("")}…` : text;
}

const oneDecimal = formatter({ maximumFractionDigits: 1 });
const twoDecimals = formatter({ maximumFractionDigits: 2 });

function scaled(value: number, base: number, units: readonly string[]): string {
  let power = 0;
  while (power < units.length - 1 && Math.abs(value) >= base ** (power + 1)) power++;
  const amount = value / base ** power;
  return `${(Math.abs(amount) < 100 ? twoDecimals : oneDecimal)(amount)}\u00a0${units[power]}`;
}

/** `4 TB`, as disks are sold. */
export const bytes = (value: number): string => scaled(value, 1000, ["B", "kB", "MB", "GB", "TB", "PB"]);

/** `3.64 TiB`, as Linux reports. */
export const binaryBytes = (value: number): string => scaled(value, 1024, ["B", "KiB", "MiB", "GiB", "TiB", "PiB"]);

/** `4 TB (3.64 TiB)` */
export const bothBytes = (value: number): string =>
  value < 1000 ? bytes(value) : `${bytes(value)} (${binaryBytes(value)})`;
