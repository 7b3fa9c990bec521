// frame.html: the element in an iframe, set up from the frame's address, reporting its height to the page around it.

const element = document.createElement("disk-fit");
const query = new URLSearchParams(location.search);
element.setAttribute("mode", query.get("mode") ?? "compact");
element.setAttribute("theme", query.get("theme") ?? "auto");

function followAddress(): void {
  if (location.hash) element.setAttribute("link", location.hash);
}
followAddress();
addEventListener("hashchange", followAddress);

document.body.style.margin = "0";
document.body.append(element);

/** An open menu or dialog may hang below the element itself. */
function reportHeight(): void {
  const overlays = element.shadowRoot?.querySelectorAll(".menu[open] .menu-items, dialog[open] > *") ?? [];
  const needed = (overlay: Element) =>
    overlay.closest("dialog") ? overlay.clientHeight + 48 : overlay.getBoundingClientRect().bottom + scrollY + 16;
  const height = Math.max(element.getBoundingClientRect().height, ...[...overlays].map(needed));
  parent.postMessage({ type: "diskfit-height", height: Math.ceil(height) }, "*");
}
new ResizeObserver(reportHeight).observe(element);
if (element.shadowRoot)
  new MutationObserver(reportHeight).observe(element.shadowRoot, { subtree: true, attributeFilter: ["open"] });
