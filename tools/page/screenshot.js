// Makes docs/view.png. Usage: CHAINAGE=target/release/chainage node tools/page/screenshot.js
import { fileURLToPath } from "node:url";
import { chainage, launch, sample, settled } from "./browser.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
await page.setContent(chainage("view", sample("railway.ifc"), "-"));
await page.locator(".rows .row", { hasText: "S2" }).click();
await page.fill("#station", "14+520");
await page.press("#station", "Enter");
await page.locator("#station").blur();
await page.mouse.move(0, 0);
await settled(page);
await page.screenshot({ path: fileURLToPath(new URL("../../docs/view.png", import.meta.url)) });
await browser.close();
