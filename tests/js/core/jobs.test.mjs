import assert from "node:assert/strict";
import { afterEach, beforeEach, mock, test } from "node:test";

import { cancelJob, runJob, setInputRecovery, startJobs } from "../../../assets/js/core/jobs.mjs";
import { get, set } from "../../../assets/js/core/store.mjs";
import { fire, lastRequest, openFakePage, pass, server } from "./fake-page.mjs";

const POLL_MS = 400;
const RETRY_MS = 1500;
const LOST = { state: "lost", problem: "Lost." };
const drawFigures = mock.fn();

openFakePage();
startJobs({ drawFigures });

/** @type {string | undefined} The ticket of the test's first run. */
let ticket;

beforeEach(() => {
  server.requests = [];
  set(["job"], undefined);
  runJob("sweep", "inputs");
  ticket = lastRequest().body.ticket;
});
afterEach(() => cancelJob());

const job = () => get(["job"]) ?? {};
/** The newest request's route, and whether it is about the first run. */
const lastAsked = () => [lastRequest().route, lastRequest().body.ticket === ticket];

test("a job is polled from the queue to its result, which is then freed", async () => {
  assert.match(String(ticket), /^[0-9a-f]{32}$/);
  await lastRequest().reply({ state: "noWorker" });
  assert.match(String(job().trouble), /No worker/);
  await pass(POLL_MS);
  assert.deepEqual(lastAsked(), ["job/status", true]);
  await lastRequest().reply({ state: "waiting", place: 2 });
  assert.deepEqual([job().place, job().trouble], [2, undefined]);
  await pass(POLL_MS);
  await lastRequest().reply({ state: "running", share: 0.5 });
  assert.deepEqual([job().place, job().share], [undefined, 0.5]);
  await pass(POLL_MS);
  await lastRequest().reply({ state: "done", result: { sentence: "Hi.", figures: { a: {} } } });
  assert.deepEqual(drawFigures.mock.calls[0].arguments, [{ a: {} }]);
  assert.deepEqual(job().result, { sentence: "Hi." });
  assert.deepEqual([job().status, job().resultKey], ["done", "inputs"]);
  await pass(POLL_MS);
  assert.deepEqual(lastAsked(), ["job/drop", true]);
});

test("a new run drops the old one, and ignores its answer", async () => {
  const first = lastRequest();
  runJob("sweep", "other inputs");
  assert.deepEqual(server.requests[1].body, { ticket });
  await first.reply({ state: "done", result: {} });
  assert.deepEqual([job().status, job().result], ["running", undefined]);
});

test("closing the tab cancels the job", async () => {
  await lastRequest().reply({ state: "running", share: 0 });
  fire("pagehide");
  await pass(POLL_MS);
  assert.deepEqual(lastAsked(), ["job/drop", true]);
  assert.equal(job().status, "cancelled");
});

test("a long outage is waited out with the same ticket", async () => {
  server.isUp = false;
  await lastRequest().fail();
  await pass(10 * RETRY_MS);
  assert.deepEqual([job().status, job().trouble], ["running", "No connection. Trying again…"]);
  server.isUp = true;
  await pass(RETRY_MS);
  assert.deepEqual(lastAsked(), ["job/start", true]);
  await lastRequest().reply({ state: "waiting", place: 1 });
  assert.equal(job().trouble, undefined);
});

test("storage that is away is waited for with the same ticket", async () => {
  for (let tries = 0; tries < 6; tries++) {
    await lastRequest().reply({ state: "unavailable", problem: "No Redis." });
    assert.equal(job().trouble, "No Redis. Trying again…");
    await pass(RETRY_MS);
    assert.deepEqual(lastAsked(), ["job/start", true]);
  }
});

test("a lost job starts again with a new ticket, until its fourth loss", async () => {
  for (let losses = 1; losses <= 3; losses++) {
    await lastRequest().reply(LOST);
    await pass(RETRY_MS);
    assert.deepEqual(lastAsked(), ["job/start", false]);
    assert.equal(job().isRerun, true);
  }
  await lastRequest().reply(LOST);
  assert.equal(job().status, "failed");
  assert.match(String(job().problem), /keeps stopping/);
});

test("a request that gets no answer is repeated, and given twice as long", async () => {
  await pass(3000 + RETRY_MS);
  assert.equal(server.requests.length, 2);
  await pass(5900);
  await lastRequest().reply({ state: "running", share: 0.9 });
  assert.equal(job().share, 0.9);
});

test("a request that fails five times on a healthy server is given up", async () => {
  for (let tries = 0; tries < 5; tries++) {
    assert.equal(job().status, "running");
    await lastRequest().reply({ problem: "The server failed." }, 500);
    await pass(RETRY_MS);
  }
  assert.equal(job().problem, "The server does not answer this request.");
});

test("a refusal ends the job with the server's words", async () => {
  for (const state of ["busy", "failed"]) {
    await lastRequest().reply({ state, problem: "No." });
    assert.deepEqual([job().status, job().problem], [state, "No."]);
    runJob("sweep", "inputs");
  }
  await lastRequest().reply({ problem: "Reload the page." }, 400);
  assert.deepEqual([job().status, job().problem], ["failed", "Reload the page."]);
});

test("a job whose file was lost runs on the restored file, but not for ever", async () => {
  setInputRecovery("reader", { isInDoubt: () => false, restore: async () => ({ pins: [] }) });
  runJob("reader", "inputs");
  for (let losses = 1; losses <= 3; losses++) {
    await lastRequest().reply({ state: "failed", problem: "No file." });
    assert.deepEqual(lastRequest().body.workspace, { pins: [] });
  }
  await lastRequest().reply({ state: "failed", problem: "No file." });
  assert.deepEqual([job().status, job().problem], ["failed", "No file."]);
});
