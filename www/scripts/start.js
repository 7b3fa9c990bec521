// npm start: set up, build and serve. PORT chooses the port.
import { serve } from "./serve.js";
import { inRoot } from "./shell.js";

await import("./build.js");
const site = inRoot("www/dist");
const { url } = await serve(site, { port: Number(process.env.PORT ?? 8173) }).catch(() => serve(site));
console.log(`diskfit is at ${url} (Ctrl+C stops it)`);
