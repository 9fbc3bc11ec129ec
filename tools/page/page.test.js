// Uses the page as a person would, in headless Chromium. Every test also fails on a console message or a request.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chainage, launch, sample, settled } from "./browser.js";
/** @import { BrowserContextOptions, Page } from "playwright-core" */

const [RAILWAY, ROAD] = [sample("railway.ifc"), sample("road.ifc")];
const folder = mkdtempSync(join(tmpdir(), "chainage-page-"));
const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** @type {(file: string, use: (page: Page) => Promise<void>, options?: BrowserContextOptions) => Promise<void>} */
async function viewing(file, use, options = {}) {
  const url = pathToFileURL(join(folder, "page.html")).href;
  chainage("view", file, join(folder, "page.html"));
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true, ...options });
  /** @type {string[]} */
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("request", (request) => request.url() !== url && complaints.push(request.url()));
  await page.goto(url);
  await settled(page);
  assert.deepEqual(complaints, []);
  await use(page);
  await settled(page);
  await page.close();
  assert.deepEqual(complaints, []);
}

/** @type {(file: string, edit: (model: any) => void) => string} A model file made from a sample. */
function edited(file, edit) {
  const path = join(folder, "model.json");
  chainage("convert", file, path);
  const model = JSON.parse(readFileSync(path, "utf8"));
  edit(model);
  writeFileSync(path, JSON.stringify(model));
  return path;
}

/** @type {(page: Page) => Promise<Record<string, string>>} The values at the cursor, by the first word of their names. */
async function readout(page) {
  await settled(page);
  return Object.fromEntries(
    await page.$$eval("#readout div", (cells) =>
      cells.map((cell) => [cell.firstChild?.textContent?.split(" ")[0], cell.lastChild?.textContent]),
    ),
  );
}

/** @type {(page: Page, station: string) => Promise<Record<string, string>>} */
async function goTo(page, station) {
  await page.fill("#station", station);
  await page.press("#station", "Enter");
  return readout(page);
}

/** @type {(page: Page, id: string, share: number) => Promise<[number, number]>} A pixel part of the way across. */
async function across(page, id, share) {
  const box = await page.locator(id).boundingBox();
  assert(box);
  return [box.x + box.width * share, box.y + box.height / 2];
}

/** @param {Page} page The distances under two fixed pixels of the diagrams. */
async function shownStretch(page) {
  const distances = [];
  for (const share of [0.3, 0.7]) {
    await page.mouse.move(...(await across(page, "#diagrams", share)));
    distances.push(Number((await readout(page)).Distance));
  }
  return { middle: (distances[0] + distances[1]) / 2, width: distances[1] - distances[0] };
}

/** @param {Page} page */
async function rowNames(page) {
  await settled(page);
  return page.locator("#element-table .rows .row > :first-child").allTextContents();
}

/** @type {(shown: string | number, expected: number, tolerance: number) => void} */
const assertNear = (shown, expected, tolerance) =>
  assert(Math.abs(Number(shown) - expected) <= tolerance, `${shown} is not ${expected}`);

/** @type {(file: string, step: number, gradientUnit: number, ...flags: string[]) => Promise<void>} */
async function agreesWithPoints(file, step, gradientUnit, ...flags) {
  const rows = JSON.parse(chainage("points", file, `--every=${step}`, "--format=json", ...flags));
  assert(rows.length > 10);
  await viewing(file, async (page) => {
    if (flags.includes("--map")) await page.click("#on-map");
    for (const row of rows) {
      const shown = await goTo(page, row.station.toFixed(9));
      const [x, y, z] = [shown.X ?? shown.Easting, shown.Y ?? shown.Northing, shown.Z ?? shown.Height];
      for (const [text, value] of [
        [shown.Distance, row.distance],
        [x, row.x],
        [y, row.y],
      ])
        assertNear(text, value, 0.00051);
      assertNear(shown.Station.replace("+", ""), row.station, 0.0051);
      assertNear(Math.sin((Number(shown.Bearing) * Math.PI) / 180), Math.cos(row.direction), 2e-6);
      assertNear(Math.cos((Number(shown.Bearing) * Math.PI) / 180), Math.sin(row.direction), 2e-6);
      if (row.z === null) assert.deepEqual([z, shown.Gradient], ["–", "–"]);
      else {
        assertNear(z, row.z, 0.00051);
        assertNear(shown.Gradient, row.gradient / gradientUnit, 0.00051);
      }
      const [radius, side] = shown.Radius.split(" ");
      if (Math.abs(row.curvature) < 1e-9) assert.equal(radius, "∞");
      else assertNear(Number(radius) * (side === "L" ? 1 : -1), 1 / row.curvature, Number(radius) < 2e4 ? 0.001 : 1);
      if (row.cant_left !== null) {
        const [left, right] = shown.Cant.split(" / ");
        assertNear(left, row.cant_left * 1000, 0.051);
        assertNear(right, row.cant_right * 1000, 0.051);
      }
    }
  });
}

test("the cursor agrees with points on a railway", () => agreesWithPoints(RAILWAY, 83.7, 1e-3));

test("the cursor agrees with points in feet, past an equation", () => agreesWithPoints(ROAD, 271.3, 1e-2));

test("the cursor agrees with points on a turned map, with a moved alignment and a short profile", () => {
  const file = edited(RAILWAY, (model) => {
    Object.assign(model.mapConversion, { rotation: 0.7, scale: [0.9996, 0.9996, 1] });
    model.alignments[0].placement = { origin: [100, -50, 7], orientation: { refDirection: [0.6, 0.8, 0] } };
    model.alignments[0].mainVertical.segments.length = 3;
  });
  return agreesWithPoints(file, 311.1, 1e-3, "--map");
});

test("the pointer moves the cursor in the plan and in the diagrams", () =>
  viewing(RAILWAY, async (page) => {
    let before = 0;
    for (const [id, share] of /** @type {const} */ ([
      ["#diagrams", 0.2],
      ["#plan", 0.5],
      ["#diagrams", 0.9],
    ])) {
      await page.mouse.move(...(await across(page, id, share)));
      const shown = await readout(page);
      const [row] = JSON.parse(chainage("points", RAILWAY, `--at=${shown.Distance}`, "--format=json"));
      assert(row.distance > before);
      assertNear(shown.X, row.x, 0.0011);
      assertNear(shown.Y, row.y, 0.0011);
      before = row.distance;
    }
  }));

test("a station that is skipped, out of range or mistyped is explained", () =>
  viewing(ROAD, async (page) => {
    for (const [typed, expected] of /** @type {const} */ ([
      ["131+00", /130\+00.00 = 131\+50.00 skips/],
      ["5", /run from 100\+00.00 to 153\+50.00/],
      ["1+234", /Write a station/],
    ])) {
      assert.equal((await goTo(page, typed)).Distance, "0.000");
      assert.match(await page.innerText("#go-message"), expected);
    }
    assert.equal((await goTo(page, "132+00")).Distance, "3050.000");
  }));

test("Enter visits each place of a repeated station", () => {
  const file = edited(ROAD, (model) => {
    const equation = model.locatedElements.find((/** @type {any} */ element) => element.name === "130+00 = 131+50");
    equation.class.alignmentStation.station = 12_800 * 0.3048;
  });
  return viewing(file, async (page) => {
    for (const distance of ["2900.000", "3100.000", "2900.000"])
      assert.equal((await goTo(page, "129+00")).Distance, distance);
  });
});

test("wheel, drag and keys pan and zoom, and the diagrams follow the plan", () =>
  viewing(RAILWAY, async (page) => {
    const whole = await shownStretch(page);
    const [x, y] = await across(page, "#plan", 0.5);
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, -500);
    const close = await shownStretch(page);
    assert(close.width < whole.width * 0.7);
    await page.mouse.down();
    await page.mouse.move(...(await across(page, "#diagrams", 0.6)), { steps: 3 });
    await page.mouse.up();
    const dragged = await shownStretch(page);
    assertNear(dragged.middle, close.middle + close.width / 4, close.width / 100);
    await page.keyboard.press("+");
    assertNear((await shownStretch(page)).width, close.width / 1.6, 0.01);
    await page.keyboard.press("0");
    assert.deepEqual(await shownStretch(page), whole);
    await goTo(page, "12+410");
    await page.press("#plan", "n");
    const joints = JSON.parse(chainage("points", RAILWAY, "--format=json"));
    assertNear((await readout(page)).Distance, joints[1].distance, 0.00051);
  }));

test("two fingers zoom", () =>
  viewing(
    RAILWAY,
    async (page) => {
      const [whole, [x, y]] = [await shownStretch(page), await across(page, "#diagrams", 0.5)];
      const session = await page.context().newCDPSession(page);
      for (const [type, half] of /** @type {const} */ ([
        ["touchStart", 50],
        ["touchMove", 100],
        ["touchMove", 150],
      ])) {
        await session.send("Input.dispatchTouchEvent", {
          type,
          touchPoints: [
            { x: x - half, y },
            { x: x + half, y },
          ],
        });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      assertNear((await shownStretch(page)).width, whole.width / 3, 1);
    },
    { hasTouch: true },
  ));

test("the table filters, sorts and selects", () =>
  viewing(RAILWAY, async (page) => {
    await page.selectOption("#class", "IfcSignal");
    assert.deepEqual(await rowNames(page), ["S1", "S2", "S3", "S4"]);
    await page.fill("#filter", "HOME");
    await page.dblclick("#element-table >> text=Station");
    assert.deepEqual(await rowNames(page), ["S3", "S2"]);
    await page.click("#element-table >> text=S3");
    assert.equal((await readout(page)).Station, "14+850.000");
    assert.match(await page.innerText("#details"), /3\.000 L[^]*MastHeight\s+5\.2 m/);
  }));

test("ten thousand elements make only a screenful of rows", () => {
  const file = edited(RAILWAY, (model) => {
    model.locatedElements = Array.from({ length: 10_000 }, (_, n) => ({
      name: `Sleeper ${n}`,
      along: model.alignments[0].globalId,
      locations: [{ atPosition: { distanceAlongFromStart: n * 0.3 } }],
    }));
  });
  return viewing(file, async (page) => {
    await page.press("#element-table", "End");
    const names = await rowNames(page);
    assert(names.length < 40);
    assert.equal(names.at(-1), "Sleeper 9999");
    assert.equal((await readout(page)).Distance, "2999.700");
  });
});

test("markup in a name stays text", () => {
  const markup = `</script><!--<script><u id="planted">"&amp;'</u>`;
  const file = edited(RAILWAY, (model) => {
    model.project.name = model.alignments[0].name = markup;
    const propertySets = { [markup]: { [markup]: { type: "IfcLabel", value: markup } } };
    for (const element of model.locatedElements)
      Object.assign(element, { name: markup, description: markup, propertySets });
  });
  return viewing(file, async (page) => {
    await page.click("#element-table .rows .row");
    assert.equal((await rowNames(page))[0], markup);
    for (const id of ["#title", "#details-name"]) assert.equal(await page.textContent(id), markup);
    assert.equal(await page.locator("#sheets").getByText(markup, { exact: true }).count(), 5);
    assert.equal(await page.locator("u").count(), 0);
  });
});

test("there is a choice among alignments, and one may have a plan alone", () => {
  const file = edited(RAILWAY, (model) => {
    const segments = [{ type: "line", startPoint: [10, 20], startDirection: 0, length: 50 }];
    model.alignments.unshift({ name: "Siding", horizontal: { segments } });
  });
  return viewing(file, async (page) => {
    assert.equal((await readout(page)).Station, "12+400.000");
    await page.selectOption("#alignment", { label: "Siding (50 m)" });
    const { X, Y, Z, Radius, Cant } = await goTo(page, "0+030");
    assert.deepEqual([X, Y, Z, Radius, Cant], ["40.000", "20.000", "–", "∞", undefined]);
    await page.click("#element-table >> text=S1");
    assert.equal((await readout(page)).Station, "12+650.000");
  });
});

test("a file with no alignment says so", () =>
  viewing(
    edited(ROAD, (model) => Object.assign(model, { alignments: [], locatedElements: [] })),
    async (page) => {
      assert(await page.isVisible("#nothing"));
      assert.match(await page.innerText("#findings"), /no alignments/);
    },
  ));

test("the theme follows the system, and the button changes it", () =>
  viewing(
    ROAD,
    async (page) => {
      const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      assert.notEqual(await background(), "rgb(255, 255, 255)");
      await page.click("#theme");
      assert.equal(await background(), "rgb(255, 255, 255)");
    },
    { colorScheme: "dark" },
  ));
