import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import * as address from "../../../assets/js/core/address.mjs";
import { get, set } from "../../../assets/js/core/store.mjs";
import { ROOT, entries, fire, lastRequest, openFakePage, pass } from "./fake-page.mjs";

const { goTo, showAddress } = address;
const OPENED = { workspace: { scenario: { model: "sir" } } };
const MIN_GAP_MS = 350;

openFakePage();
address.startAddress();
address.followAddress(["explore", "compare", "build"]);
await pass();
await lastRequest().reply(OPENED);

/**
 * Goes to an address as Back does, in a history of one entry, and answers the page's request.
 * @param {string} path
 * @param {object} answer
 */
async function arriveAt(path, answer) {
  entries.splice(0, Infinity, ROOT + path);
  fire("popstate");
  await pass();
  await lastRequest().reply(answer);
}

/** The history's entries, without what they all start with. */
const visited = () => entries.map((entry) => entry.replace(ROOT, ""));

beforeEach(async () => {
  await arriveAt("", OPENED);
  showAddress("start");
});

test("an address opens its page, and its link or else its query", async () => {
  await arriveAt("compare/?model=sir#abc", OPENED);
  assert.deepEqual(
    [lastRequest().route, lastRequest().body.argument],
    ["command/open_link", "#abc"],
  );
  assert.equal(get(["page"]), "compare");
  await arriveAt("nowhere?model=sir", OPENED);
  assert.deepEqual(
    [lastRequest().route, lastRequest().body.argument],
    ["command/open_query", "?model=sir"],
  );
  assert.equal(get(["page"]), "explore");
});

test("the first link completes the entry that was opened", async () => {
  await arriveAt("compare?model=sir", OPENED);
  showAddress("abc");
  assert.deepEqual(visited(), ["compare#abc"]);
});

test("a broken link leaves the work on screen, and the address goes back to it", async () => {
  await arriveAt("compare#broken", { problem: "Cut off." });
  assert.deepEqual(visited(), ["#start"]);
  assert.equal(get(["notices"])[0].text, "Cut off.");
});

test("a broken link in a new tab opens the default scenario", async () => {
  set(["scenario"], undefined);
  await arriveAt("compare#broken", { problem: "Cut off." });
  assert.equal(lastRequest().route, "command/open_query");
  await lastRequest().reply(OPENED);
  assert.equal(get(["page"]), "compare");
  assert.equal(get(["notices"])[0].text, "Cut off.");
});

test("a drag makes one entry, which is rewritten at a slow pace", async () => {
  fire("pointerdown");
  ["a", "b", "c"].forEach(showAddress);
  await pass(MIN_GAP_MS - 5);
  assert.deepEqual(visited(), ["#start", "#a"]);
  await pass(5);
  assert.deepEqual(visited(), ["#start", "#c"]);
});

test("a new gesture or a command first completes the last entry", () => {
  fire("pointerdown");
  ["a", "b"].forEach(showAddress);
  fire("pointerdown");
  ["c", "d"].forEach(showAddress);
  set(["edits"], 1000);
  showAddress("e");
  assert.deepEqual(visited(), ["#start", "#b", "#d", "#e"]);
});

test("key presses are one gesture until they pause for a second", async () => {
  for (const [link, pause] of Object.entries({ a: 1100, b: 900, c: 900, d: 1100 })) {
    await pass(pause);
    fire("keydown");
    showAddress(link);
  }
  assert.deepEqual(visited(), ["#start", "#c", "#d"]);
});

test("another page gets an entry with the latest link", () => {
  fire("pointerdown");
  ["a", "b"].forEach(showAddress);
  ["compare", "compare", "explore"].forEach(goTo);
  assert.deepEqual(visited(), ["#start", "#b", "compare#b", "#b"]);
});

test("an embed leaves its host's history alone", (t) => {
  Reflect.set(window, "top", "host");
  t.after(() => Reflect.set(window, "top", window.self));
  fire("pointerdown");
  showAddress("a");
  goTo("compare");
  assert.deepEqual([visited(), get(["page"])], [["#start"], "compare"]);
});

test("the shared link is asked for afresh, unless the page makes its own", async () => {
  address.setLinkMaker("build", async () => "the draft's link");
  const shared = address.shareLink();
  await lastRequest().reply({ link: "fresh" });
  assert.equal(await shared, `${ROOT}#fresh`);
  goTo("build");
  assert.equal(await address.shareLink(), "the draft's link");
});
