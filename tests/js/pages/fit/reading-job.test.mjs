import assert from "node:assert/strict";
import { test } from "node:test";

import { get, merge, set } from "../../../../assets/js/core/store.mjs";
import { corrected } from "../../../../assets/js/pages/fit/corrections.mjs";
import { readAgain, startReadingJobs } from "../../../../assets/js/pages/fit/reading-job.mjs";

const DASH_SETTINGS = { textContent: '{"requests_pathname_prefix": "/"}' };
Reflect.set(globalThis, "document", { getElementById: () => DASH_SETTINGS });
Reflect.set(globalThis, "addEventListener", () => {});
startReadingJobs();

/** Lets every promise settle that does not wait for a timer. */
const settle = () => new Promise((resolve) => setImmediate(resolve));

/**
 * Gives the page an unread file, on a pretend server that always sends the same reply.
 * @param {import("node:test").TestContext} context
 * @param {object} reply
 */
async function awaitReading(context, reply) {
  /** @type {string[]} */
  const routes = [];
  context.mock.method(globalThis, "fetch", async (/** @type {string} */ address) => {
    routes.push(address.replace("/_epidash/job/", ""));
    return Response.json(server.reply);
  });
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const server = {
    reply,
    starts: () => routes.filter((route) => route === "start").length,
    routes,
    /** @param {number} times */
    async wait(times) {
      for (let time = 0; time < times; time++) {
        context.mock.timers.tick(2000);
        await settle();
      }
    },
  };
  merge({ fit: undefined, live: {} });
  routes.length = 0;
  const source = { name: "cases.xlsx", token: "a", credit: "" };
  merge({ fit: { source }, live: { data: { isRead: false, isPending: true } } });
  await settle();
  return server;
}

test("a reading shows its place, and then asks for a new live answer", async (context) => {
  const server = await awaitReading(context, { state: "waiting", place: 3 });
  const source = get(["fit", "source"]);
  assert.deepEqual(get(["fitReading"]), { place: 3 });
  server.reply = { state: "done", result: {} };
  await server.wait(1);
  assert.notEqual(get(["fit", "source"]), source);
  set(["live"], { data: { isRead: true } });
  await server.wait(3);
  assert.deepEqual(server.routes, ["start", "status", "drop"]);
});

test("a new correction replaces the job that is running", async (context) => {
  const server = await awaitReading(context, { state: "running", share: 0 });
  set(["fit", "corrections"], { place: "Chad" });
  assert.deepEqual(server.routes, ["start", "drop", "start"]);
});

test("a job that keeps being lost is given up, until the user tries again", async (context) => {
  const server = await awaitReading(context, { state: "lost", problem: "Lost." });
  await server.wait(10);
  assert.equal(server.starts(), 4);
  assert.match(get(["fitReading", "problem"]) ?? "", /keeps stopping/);
  readAgain();
  assert.equal(server.starts(), 5);
});

test("an outage is waited out", async (context) => {
  const server = await awaitReading(context, { state: "unavailable", problem: "No Redis." });
  await server.wait(10);
  assert.deepEqual(get(["fitReading"]), { trouble: "No Redis. Trying again…" });
});

test("a reading that ran out of time is not repeated", async (context) => {
  const server = await awaitReading(context, { state: "failed", problem: "", isOverdue: true });
  set(["live"], { data: { isRead: false, isPending: true } });
  await server.wait(3);
  assert.equal(server.starts(), 1);
  assert.match(get(["fitReading", "problem"]) ?? "", /longer than the server allows/);
});

test("a correction drops those that it makes meaningless", () => {
  const earlier = { date: "t", time_unit: "week", cases: "n", "kind.cases": "new" };
  assert.deepEqual(corrected(earlier, "sheet", "B"), { sheet: "B" });
  assert.deepEqual(corrected(earlier, "date", "d"), { date: "d", cases: "n", "kind.cases": "new" });
  assert.deepEqual(corrected(earlier, "cases", "m"), { date: "t", time_unit: "week", cases: "m" });
  assert.deepEqual(corrected(earlier, "kind.cases", "line-list"), {
    date: "t",
    time_unit: "week",
    "kind.cases": "line-list",
  });
});
