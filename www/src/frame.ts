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
new ResizeObserver(() => {
  parent.postMessage({ type: "diskfit-height", height: Math.ceil(element.getBoundingClientRect().height) }, "*");
}).observe(element);
