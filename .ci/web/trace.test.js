// Drives the page that --trace writes in a real browser. Run it from the top folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const binary = join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "edgecsp");
const folder = mkdtempSync(join(tmpdir(), "edgecsp-trace-"));
const executablePath =
  process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * Opens the trace of a command. The test fails if the page logs an error or loads anything.
 * @param {import("node:test").TestContext} context
 * @param {string[]} command
 * @returns {Promise<Page>}
 */
async function open(context, command) {
  const file = join(folder, "trace.html");
  execFileSync(binary, [...command, "--start", "plain", "--trace", file]);
  const address = pathToFileURL(file).href;
  const page = await browser.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  context.after(() => assert.deepEqual(faults, []));
  await page.goto(address);
  return page;
}

/**
 * The shapes that match `selector` and are drawn.
 * @param {Page} page
 * @param {string} selector
 */
function drawn(page, selector) {
  return page.locator(`#graph ${selector}:visible`).count();
}

/**
 * @param {Page} page
 * @param {string} kind
 */
function goToFirst(page, kind) {
  return page.locator(`#steps b:text-is("${kind}")`).first().click();
}

const FLOWER = ["match", "fixtures/trace/flower.txt"];

test("the picture follows the forest, the blossoms and the flips", async (context) => {
  const page = await open(context, FLOWER);
  const inconsistent = ".joint[data-look~=inconsistent]";
  const atFirst = await drawn(page, inconsistent);
  assert.match(await page.innerText("#caption"), new RegExp(`has ${atFirst} inconsistent`));
  assert.deepEqual([await drawn(page, ".arrow"), await drawn(page, ".halo")], [0, 0]);
  await goToFirst(page, "Grow");
  assert.equal(await drawn(page, ".arrow"), 1);
  for (const kind of ["Contract", "Lift"]) {
    await goToFirst(page, kind);
    assert.ok((await drawn(page, ".halo[data-look~=active]")) >= 3, kind);
  }
  await goToFirst(page, "Flip");
  assert.equal(await drawn(page, inconsistent), atFirst - 2);
  await goToFirst(page, "End");
  assert.deepEqual([await drawn(page, inconsistent), await drawn(page, ".halo")], [0, 0]);
});

test("buttons, keys, the slider and the address move through the steps", async (context) => {
  const page = await open(context, FLOWER);
  const last = (await page.locator("#steps li").count()) - 1;
  const reaches = (/** @type {number} */ step) =>
    page.waitForSelector(`#counter:text-is("${step} of ${last}")`);
  const atFirst = await page.innerHTML("#graph");
  assert.ok(await page.isDisabled("#back"));
  await page.click("#next");
  await reaches(1);
  await page.keyboard.press("ArrowRight");
  await reaches(2);
  await page.click("#back");
  await reaches(1);
  await page.fill("#position", String(last - 2));
  await page.click("#play");
  await reaches(last);
  assert.equal(await page.innerText("#play"), "Play");
  await page.goto(`${page.url()}#3`);
  await reaches(3);
  await page.keyboard.press("Home");
  assert.equal(await page.innerHTML("#graph"), atFirst);
});

test("names stay text", async (context) => {
  const name = "</title></svg><i>'&amp";
  const graph = join(folder, "names.txt");
  writeFileSync(graph, `${name} b\nb c\nc ${name}\n`);
  const page = await open(context, ["match", graph, "--no-header"]);
  assert.equal(await page.locator("i").count(), 0);
  assert.ok((await page.innerText("#steps")).includes(name));
  assert.equal(await page.locator("#graph .node title").first().textContent(), name);
});
