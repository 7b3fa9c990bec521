// Where an element's instance comes from. Each is checked to be well formed before any view sees it.
import { submit } from "../api/client.js";
import { messageOf, refusal } from "../api/error.js";
import type { Instance, Interpretation } from "../api/types.js";

export const fromJson = (instance: string): Promise<Instance> => submit({ op: "check", instance });

export const fromLink = (link: string): Promise<Instance> => submit({ op: "open_link", link });

/** A file in any format that diskfit reads. */
export async function fromAddress(address: string): Promise<Instance> {
  let input: Blob;
  try {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`status ${response.status}`);
    input = await response.blob();
  } catch (error) {
    throw refusal(
      "unreadable",
      `${address} could not be fetched (${messageOf(error)}). Check the address, and that its server allows this page.`,
    );
  }
  const name = new URL(address, document.baseURI).pathname.split("/").at(-1);
  return (await submit<Interpretation>({ op: "read", input, name })).instance;
}

/** The instance that the element's markup gives, if any. */
export function fromMarkup(element: Element): Promise<Instance> | undefined {
  const [link, src] = [element.getAttribute("link"), element.getAttribute("src")];
  if (link) return fromLink(link);
  if (src) return fromAddress(src);
  const json = element.querySelector(':scope > script[type="application/json"]')?.textContent;
  return json ? fromJson(json) : undefined;
}

/** Resolves once the element is near the viewport, and its children have been parsed. */
export function whenNear(element: Element, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        if (document.readyState === "loading")
          document.addEventListener("DOMContentLoaded", () => resolve(), { signal });
        else resolve();
      },
      { rootMargin: "600px" },
    );
    observer.observe(element);
    signal.addEventListener("abort", () => observer.disconnect());
  });
}
