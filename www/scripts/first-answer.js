// Draws the front page's first answer at build time, so that it shows before any script has come.
//
// It runs the page's own script on a DOM in Node, and gives back the markup. That needs a global scope of its own, so
// this file is a worker thread. src/first-answer.ts replaces the markup with the live page.
import { setMaxListeners } from "node:events";
import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import { GlobalRegistrator } from "@happy-dom/global-registrator";
import { inRoot } from "./shell.js";

/** @type {{ page: string, parts: string[], styles: string }} The first two name scripts in www/dist. */
const { page, parts, styles } = workerData;

/** A picture is drawn for its real width, so there is one for each of these. They suit the usual phones and windows. */
const WIDTHS = [288, 328, 358, 380, 480, 594, 720, 835, 915, 1010];
const SITE = "https://site.invalid/";

const fileOf = (/** @type {string} */ name) => readFileSync(inRoot("www/dist", name));

/** The element, once it has drawn its result. */
async function drawnElement() {
  const ofNode = { Blob, Response, ReadableStream, WritableStream, AbortController, AbortSignal };
  GlobalRegistrator.register({ url: SITE });
  const fetch = async (/** @type {string} */ url) => new Response(fileOf(url.replace(SITE, "")));
  Object.assign(globalThis, ofNode, { fetch });
  setMaxListeners(0);
  // Nothing is laid out here, and the other models are not wanted.
  Object.defineProperty(HTMLElement.prototype, "clientWidth", { value: WIDTHS[0] });
  Object.defineProperty(navigator, "connection", { value: { saveData: true } });
  Object.defineProperty(document, "currentScript", {
    value: Object.assign(document.createElement("script"), { src: SITE + page }),
  });
  for (const script of [...parts, page]) runInThisContext(String(fileOf(script)));
  await customElements.whenDefined("disk-fit");
  const element = document.createElement("disk-fit");
  element.setAttribute("page", "");
  await new Promise((resolve) => document.body.appendChild(element).addEventListener("diskfit-result", resolve));
  return element;
}

/** @param {any} frame A `diskfit-picture`. */
async function atEveryWidth(frame) {
  let markup = "";
  for (const width of WIDTHS) {
    frame.width = width;
    await frame.updateComplete;
    // Tooltips and long fractions would be most of its weight.
    markup += frame.innerHTML
      .replace(/<title>.*?<\/title>/gs, "")
      .replace(
        /"(-?\d+\.\d+)"/g,
        (/** @type {string} */ _, /** @type {string} */ number) => `"${Math.round(Number(number))}"`,
      );
  }
  return markup;
}

/** The page's rules for what the markup holds, and those that choose the widest picture that fits. @param {string} markup */
function stylesFor(markup) {
  const classes = new Set([...markup.matchAll(/ class="([^"]*)"/g)].flatMap(([, names = ""]) => names.split(/\s+/)));
  const isUsed = (/** @type {string} */ selector) =>
    [...selector.replace(/:(?:not|is)\(.*?\)/g, "").matchAll(/\.([a-z][\w-]*)/g)].every(([, name = ""]) =>
      classes.has(name),
    );
  const own = styles
    .replace("@media screen{.root.is-dark{", "@media screen and (prefers-color-scheme:dark){.root{")
    .replace(/([^{}@]+)\{[^{}]*\}/g, (rule, selectors) => (selectors.split(/,(?![^(]*\))/).some(isUsed) ? rule : ""));
  const choices = WIDTHS.map((width, i) => {
    const range = `${i > 0 ? width : 0}px<=width<${WIDTHS[i + 1] ?? 9999}px`;
    return `@container picture (${range}){diskfit-picture>svg[width="${width}"]{display:block}}`;
  });
  return `${own}diskfit-picture{container:picture/inline-size}diskfit-picture>svg[data-picture]:where([width]){display:none}${choices.join("")}`;
}

const root = /** @type {Element} */ ((await drawnElement()).shadowRoot?.querySelector(".root"));
for (const later of root.querySelectorAll(".panels, .footer")) later.remove();
for (const frame of root.querySelectorAll("diskfit-picture")) frame.innerHTML = await atEveryWidth(frame);
for (const input of root.querySelectorAll("input")) if (input.type === "text") input.setAttribute("value", input.value);
for (const menu of root.querySelectorAll("select")) menu.options[menu.selectedIndex]?.setAttribute("selected", "");
root.querySelector(".outcome")?.removeAttribute("aria-busy");

const markup = root.outerHTML
  .replace(/<!--.*?-->|<\?.*?>/gs, "")
  .replaceAll(SITE, "")
  .replace(/\s*\n\s*/g, " ");
// Under their own names, the page's script would bring these elements to life.
const renamed = `<style>${stylesFor(markup)}</style>${markup}`.replace(/diskfit-(?=[a-z])/g, "drawn-");
parentPort?.postMessage(`<div class="first-answer">${renamed}</div>`);
