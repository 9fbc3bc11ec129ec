// Runs the binary that CHAINAGE names, and the Chromium that is on the PATH.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @param {string} name */
export const sample = (name) => fileURLToPath(new URL(`../../samples/${name}`, import.meta.url));

/** @param {string[]} words */
export const chainage = (...words) =>
  execFileSync(process.env.CHAINAGE ?? "chainage", words, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });

export function launch() {
  const executablePath = process.env.PATH?.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  if (!executablePath) throw new Error("there is no chromium on the PATH");
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath, args });
}

/** @param {import("playwright-core").Page} page Waits until it has drawn what has changed. */
export const settled = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
