// The library's build puts this in the place of ui/define.ts, ui/tooltip.ts and api/client.ts. Drawing a figure thus
// registers no element and starts no worker, even in a page that has `<disk-fit>` too.

export class Part {}

export function define(): void {}

/** An image shows none. */
export const tooltip = (): string => "";

export const submit = (): Promise<never> => Promise.reject(new Error("a figure has no worker"));
