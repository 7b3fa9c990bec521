// Installs what a fresh clone lacks. This file may import no package: it runs before there are any.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, fail, inRoot, installFromDebian, onPath, output, say } from "./shell.js";

export const TARGET = "wasm32-unknown-unknown";

/** @param {string} path */
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});

/** Installs the packages, unless each is there at its pinned version. */
export function ensurePackages() {
  const wanted = Object.entries(readJson(inRoot("package.json")).devDependencies);
  const installed = (/** @type {string} */ name) => readJson(inRoot("node_modules", name, "package.json"));
  if (wanted.every(([name, version]) => installed(name).version === version)) return;
  say("installing packages with npm ci");
  if (!attempt("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"])) {
    fail("npm ci failed. Check the connection to your npm registry, and run this again.");
  }
}

/** @returns {{ cargo: string, flags: string[], env: NodeJS.ProcessEnv }} A cargo that can build for wasm. */
export function ensureWasmToolchain() {
  const sysroot = output("rustc", ["--print", "sysroot"]);
  if (!sysroot) fail("Rust is not on the PATH. Install it from https://rustup.rs, and run this again.");
  const usual = { cargo: "cargo", flags: [], env: process.env };
  if (existsSync(join(sysroot, "lib/rustlib", TARGET))) return usual;
  say(`installing Rust's ${TARGET} target with rustup`);
  if (attempt("rustup", ["target", "add", TARGET], { timeout: 180_000 })) return usual;
  return debianToolchain() ?? fail(`cannot install the target. Run "rustup target add ${TARGET}", then this again.`);
}

/** Where rustup cannot download, Debian's Rust builds the standard library from source, and rustup's lld links. */
function debianToolchain() {
  const installed = output("dpkg", ["-s", "rustc-web", "cargo-web", "rust-web-src"]);
  if (!installed && !installFromDebian("rustc-web", "cargo-web", "rust-web-src")) return undefined;
  const linker = join(output("rustc", ["--print", "target-libdir"]) ?? "", "../bin/rust-lld");
  const env = { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker };
  return { cargo: "/usr/bin/cargo", flags: ["-Zbuild-std=std,panic_abort"], env: { ...process.env, ...env } };
}

export function ensureLinters() {
  if (output("cargo", ["clippy", "--version"]) && output("cargo", ["fmt", "--version"])) return;
  say("installing clippy and rustfmt with rustup");
  if (!attempt("rustup", ["component", "add", "clippy", "rustfmt"])) {
    fail('cannot install them. Run "rustup component add clippy rustfmt", then this again.');
  }
}

/**
 * The path of a Chromium: the one in `CHROMIUM`, one already installed, or else a new one. The headless shell is
 * preferred, because the whole browser spends longer on opening a window than most tests spend on the page.
 */
export async function ensureChromium() {
  const { chromium } = await import("playwright-core");
  const elsewhere = [
    chromium.executablePath(),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  ];
  const programs = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
  const find = () => process.env.CHROMIUM ?? onPath(...programs) ?? elsewhere.find(existsSync);
  if (!find()) installFromDebian("chromium-headless-shell");
  if (!find()) {
    say("installing Chromium with Playwright");
    attempt(process.execPath, [inRoot("node_modules/playwright-core/cli.js"), "install", "chromium"]);
  }
  return find() ?? fail("cannot install Chromium. Install it or Chrome, or set CHROMIUM to its path.");
}
