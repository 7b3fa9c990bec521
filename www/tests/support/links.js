import { deflateRawSync } from "node:zlib";

/** A link built from the documented format alone. */
export function linkOf(bytes) {
  const body = `1.${deflateRawSync(bytes).toString("base64url")}`;
  const hash = Buffer.from(body).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193) >>> 0, 0x811c9dc5);
  return `#${body}.${hash.toString(16).padStart(8, "0")}`;
}
