// A link's fragment is `#<format>.<deflated JSON in base64url>.<checksum>`. The checksum is last and in hex, because
// forums drop a final `-`, `_` or `.` from an address.
import { type Bytes, collect, fromBase64, joined, through, toBase64Url } from "./bytes.js";
import { type DiskfitError, isRefusal, refusal } from "./error.js";

const FORMAT = "1";

/** 32-bit FNV-1a. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

export async function packLink(json: string): Promise<string> {
  const deflated = await collect(through(new TextEncoder().encode(json), new CompressionStream("deflate-raw")));
  const body = `${FORMAT}.${toBase64Url(deflated)}`;
  return `#${body}.${checksum(body)}`;
}

/** The text in a link that was written by hand, `#q=8TB+2x2TB+raid1`. */
export function queryIn(link: string): string | undefined {
  const [, query] = /^\s*(?:(?:https?|file):[^\s#]*)?#q=(.*)\s*$/.exec(link) ?? [];
  return query === undefined ? undefined : (new URLSearchParams(`q=${query.replaceAll("&", "%26")}`).get("q") ?? "");
}

/** Whether a text is meant as a link, whole or not. */
export const looksLikeLink = (text: string): boolean =>
  queryIn(text) !== undefined || /^\s*(?:(?:https?|file):[^\s#]*)?#\d+\.[\w%-]{8}\S*\s*$/.test(text);

const damaged = (): DiskfitError =>
  refusal(
    "damaged_link",
    "This link is cut short or damaged. Copy all of it again, or ask for the instance as a file.",
  );

/** The JSON in a link. `checkLength` rejects once it has inflated to too many bytes. */
export async function unpackLink(link: string, checkLength: (bytes: number) => Promise<void>): Promise<Bytes> {
  await checkLength(link.length);
  // Other sites escape characters, fold long lines and add the sentence's punctuation.
  const unescaped = link.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  const fragment = unescaped.slice(unescaped.lastIndexOf("#") + 1).replace(/[\s\\]/g, "");
  const [, format, payload = "", sum] = /^(\d{1,4})\.(?:([\w-]+)\.([\da-f]{8})[.,;:!?)\]>"']*$)?/.exec(fragment) ?? [];
  if (format && format !== FORMAT) {
    throw refusal("unsupported_version", `This link is in format ${format}. Open it in a newer diskfit.`);
  }
  if (sum !== checksum(`${format}.${payload}`)) throw damaged();
  try {
    const chunks: Bytes[] = [];
    let length = 0;
    const write = (chunk: Bytes) => {
      chunks.push(chunk);
      length += chunk.length;
      return checkLength(length);
    };
    await through(fromBase64(payload), new DecompressionStream("deflate-raw")).pipeTo(new WritableStream({ write }));
    return joined(chunks);
  } catch (error) {
    throw isRefusal(error) ? error : damaged();
  }
}
