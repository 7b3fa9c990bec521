// Where an element's instance comes from. Each is checked to be well formed before any view sees it.
import { submit } from "../api/client.js";
import { messageOf, refusal } from "../api/error.js";
import type { Instance, Interpretation } from "../api/types.js";
import { imageIn } from "./handover.js";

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

const fromText = async (input: string): Promise<Instance> =>
  (await submit<Interpretation>({ op: "read", input })).instance;

const SOURCES = { link: fromLink, src: fromAddress, text: fromText };

/** The instance that the element's markup gives. Only the bare playground may give none: a figure never shows the example. */
export function fromMarkup(element: Element, mayBeBare: boolean): Promise<Instance> | undefined {
  for (const [name, from] of Object.entries(SOURCES)) {
    const value = element.getAttribute(name);
    if (value) return from(value);
  }
  // Some sites drop a script's type when they swap pages.
  const script = element.querySelector(":scope > script:not([src])");
  if (script?.textContent) return fromJson(script.textContent);
  const hasText = [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
  if (mayBeBare && !script && !hasText && !Object.keys(SOURCES).some((name) => element.hasAttribute(name)))
    return undefined;
  const remedy =
    'Give it a text or link attribute, such as text="8TB + 2x2TB raid1". Some sites remove src and a child script.';
  return Promise.reject(refusal("invalid", `This figure has nothing to show. ${remedy}`));
}

/** Milliseconds after which a figure starts although it is out of sight. */
const PATIENCE = 1500;

/**
 * Resolves once the element is near the viewport, and its children have been parsed. Printing waits for nothing, so one
 * with no image to print in its place soon starts wherever it is.
 */
export function whenWanted(element: Element, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const start = () => {
      observer.disconnect();
      if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", () => resolve(), { signal });
      else resolve();
    };
    const observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && start(), {
      rootMargin: "600px",
    });
    observer.observe(element);
    const timer = setTimeout(() => imageIn(element) || start(), PATIENCE);
    signal.addEventListener("abort", () => {
      observer.disconnect();
      clearTimeout(timer);
    });
  });
}
