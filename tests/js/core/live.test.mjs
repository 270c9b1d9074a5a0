import assert from "node:assert/strict";
import { afterEach, beforeEach, test } from "node:test";

import { address } from "../../../assets/js/core/address.mjs";
import { expectChange, follow } from "../../../assets/js/core/live.mjs";
import { get, set } from "../../../assets/js/core/store.mjs";
import { lastRequest, openFakePage, pass, server } from "./fake-page.mjs";

openFakePage();

/** @type {string[]} The chart of each answer that was drawn. */
let drawn;
/** @type {() => void} */
let stop;

beforeEach(() => {
  drawn = [];
  server.requests = [];
  stop = follow("explore", {
    drawFigures: (figures) => drawn.push(...Object.keys(figures)),
    watchScreen: () => () => {},
  });
});
afterEach(() => stop());

/** @param {string} name Marks every part of the answer. */
const answer = (name) => ({ link: name, sentence: name, figures: { [name]: {} } });

/**
 * Changes a value every 5 ms, from 1 upwards.
 * @param {number} steps
 */
async function drag(steps) {
  for (let step = 1; step <= steps; step++) {
    set(["scenario", "days"], step);
    await pass(5);
  }
}

/** Answers the first request after a time, which the scheduler takes for the distance. */
async function answerFirstAfter(milliseconds = 0) {
  await pass(milliseconds);
  await lastRequest().reply(answer("first"));
  await pass(50);
  server.requests = [];
  drawn = [];
}

test("an answer's figures are drawn, and the rest goes to the readouts", async () => {
  assert.equal(lastRequest().route, "live/explore");
  await lastRequest().reply(answer("a"));
  await pass(5);
  assert.deepEqual(drawn, ["a"]);
  assert.deepEqual(get(["live"]), { link: "a", sentence: "a" });
});

test("a near server gets one request at a time, and then the last value", async () => {
  await answerFirstAfter(0);
  await drag(40);
  assert.equal(server.requests.length, 1);
  await lastRequest().reply(answer("a"));
  assert.deepEqual(lastRequest().body, { workspace: { scenario: { days: 40 } } });
  await lastRequest().reply(answer("b"));
  await pass(200);
  assert.equal(server.requests.length, 2);
});

test("a far server gets four requests at a time, spread over the round trip", async () => {
  await answerFirstAfter(350);
  await drag(12);
  assert.equal(server.requests.length, 2);
  await drag(100);
  assert.equal(server.requests.length, 4);
});

test("a server that answers at once gets 40 requests a second", async () => {
  await answerFirstAfter(0);
  for (let step = 1; step <= 199; step++) {
    set(["scenario", "days"], -step);
    await lastRequest().reply(answer("a"));
    await pass(5);
  }
  assert.equal(server.requests.length, 40);
});

test("a late answer never replaces a newer one", async () => {
  await answerFirstAfter(100);
  await drag(6);
  const [older, newer] = server.requests;
  await newer.reply(answer("newer"));
  await pass(5);
  await older.reply(answer("older"));
  await pass(5);
  assert.deepEqual(drawn, ["newer"]);
});

test("answers that arrive together are drawn once", async () => {
  await answerFirstAfter(100);
  await drag(6);
  await server.requests[0].reply(answer("older"));
  await server.requests[1].reply(answer("newer"));
  await pass(5);
  assert.deepEqual(drawn, ["newer"]);
});

test("the address takes only the link of the present values", async () => {
  await answerFirstAfter(0);
  await drag(6);
  await lastRequest().reply(answer("passed"));
  assert.match(address(), /#first$/);
  await lastRequest().reply(answer("present"));
  assert.match(address(), /#present$/);
});

test("a refused value keeps the last chart, and is not sent again", async () => {
  await answerFirstAfter(0);
  await drag(1);
  await lastRequest().reply({ problem: "Too long." });
  await pass(2000);
  assert.equal(get(["problems", "server"]), "Too long.");
  assert.equal(get(["live", "sentence"]), "first");
  assert.equal(server.requests.length, 1);
});

test("a failed request is reported and repeated", async () => {
  await lastRequest().fail();
  assert.match(get(["problems", "server"]), /cannot be reached.*values are kept/);
  await pass(1500);
  assert.equal(server.requests.length, 2);
  await lastRequest().reply(answer("back"));
  assert.deepEqual(get(["problems"]), {});
});

test("a value that comes again is drawn with no request", async () => {
  await answerFirstAfter(0);
  for (const days of [700, 701]) {
    set(["scenario", "days"], days);
    await lastRequest().reply({ ...answer(`day ${days}`), isRepeatable: true });
    await pass(50);
  }
  set(["scenario", "days"], 700);
  await pass(5);
  assert.deepEqual([server.requests.length, drawn], [2, ["day 700", "day 701", "day 700"]]);
  set(["scenario", "days"], 1);
});

test("the likely next value is fetched ahead, and nothing changes until it is chosen", async () => {
  await answerFirstAfter(0);
  set(["scenario", "days"], 750);
  expectChange(() => set(["scenario", "days"], 751));
  await lastRequest().reply(answer("chosen"));
  await pass(50);
  assert.deepEqual(lastRequest().body, { workspace: { scenario: { days: 751 } } });
  await lastRequest().reply({ ...answer("next"), isRepeatable: true });
  assert.deepEqual([get(["scenario", "days"]), drawn], [750, ["chosen"]]);
  set(["scenario", "days"], 751);
  await pass(5);
  assert.deepEqual([server.requests.length, drawn], [2, ["chosen", "next"]]);
  set(["scenario", "days"], 1);
});

test("an answer that is too slow comes from a job, which a new value calls off", async () => {
  await lastRequest().reply({ needsJob: true });
  assert.deepEqual(lastRequest().body.workspace.deferred, { route: "live/explore" });
  await lastRequest().reply({ state: "waiting", place: 3 });
  assert.match(Object.values(get(["waits"])).join(), /number 3 in the queue/);
  set(["scenario", "days"], 800);
  await pass(300);
  await lastRequest().reply({ state: "running", share: 0 });
  const routes = server.requests.map(({ route }) => route);
  assert.deepEqual(routes.slice(1), ["job/start", "live/explore", "job/status", "job/drop"]);
  await server.requests[2].reply({ needsJob: true });
  await lastRequest().reply({ state: "done", result: answer("slow") });
  assert.deepEqual([drawn, get(["problems"])], [["slow"], {}]);
  assert.doesNotMatch(Object.values(get(["waits"])).join(), /background/);
});

test("a slow answer is not called a lost connection", async () => {
  await pass(1500);
  assert.ok(Object.values(get(["waits"])).includes("Working on it…"));
  await pass(18_600);
  assert.match(get(["problems", "server"]), /^The server is slow to answer/);
});

test("nothing is sent or drawn after the page is left", async () => {
  stop();
  await lastRequest().reply(answer("late"));
  await drag(20);
  assert.deepEqual([server.requests.length, drawn, get(["live"])], [1, [], {}]);
});
