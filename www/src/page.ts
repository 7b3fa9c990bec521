// index.html's script. It fetches the module as a file of its own, which a browser compiles as it arrives, and caches.

if (location.protocol === "file:") {
  // Nothing can be fetched from a disk, so this takes the script that holds the module.
  document.head.append(Object.assign(document.createElement("script"), { src: "diskfit.js" }));
} else {
  require("./api/client.js").warmUp();
  require("./element/index.js");
}
