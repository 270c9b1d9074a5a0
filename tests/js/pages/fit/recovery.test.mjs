import assert from "node:assert/strict";
import { test } from "node:test";

import { get, merge, set } from "../../../../assets/js/core/store.mjs";
import { loadData } from "../../../../assets/js/pages/fit/loading.mjs";
import { startRecovery } from "../../../../assets/js/pages/fit/recovery.mjs";

const DASH_SETTINGS = { textContent: '{"requests_pathname_prefix": "/"}' };
Reflect.set(globalThis, "document", { getElementById: () => DASH_SETTINGS });
merge({ page: "fit" });
startRecovery();

/** Lets every promise settle that does not wait for a timer. */
const settle = () => new Promise((resolve) => setImmediate(resolve));

/**
 * Uploads a file to a pretend server, and stops the clock.
 * @param {import("node:test").TestContext} context
 */
async function uploadToServer(context) {
  /** @type {{files: string[], keepReply: object}} */
  const server = { files: [], keepReply: { isKept: true } };
  /** @type {(address: string, request: RequestInit) => Promise<Response>} */
  const answer = async (address, { body }) => {
    if (address === "/_epidash/fit/keep") return Response.json(server.keepReply);
    server.files.push(await new Response(body).text());
    return Response.json({ fit: { source: { token: `token${server.files.length}` } } });
  };
  context.mock.method(globalThis, "fetch", answer);
  context.mock.timers.enable({ apis: ["setTimeout"] });
  merge({ fit: undefined, live: {} });
  await loadData("upload", "Sending…", new Blob(["1,2,3"]));
  return server;
}

/** Gives the page a live answer in which the file could not be read. */
async function answerUnread() {
  set(["live"], { data: { isRead: false } });
  await settle();
}

test("a file that the server has lost is sent again", async (context) => {
  const server = await uploadToServer(context);
  server.keepReply = { isKept: false };
  await answerUnread();
  assert.deepEqual(server.files, ["1,2,3", "1,2,3"]);
  assert.equal(get(["fit", "source", "token"]), "token2");
});

test("a file that the server has but cannot read is left alone", async (context) => {
  const server = await uploadToServer(context);
  const source = get(["fit", "source"]);
  await answerUnread();
  assert.equal(server.files.length, 1);
  assert.equal(get(["fit", "source"]), source);
});

test("a server that keeps losing the file is sent it again only ten times", async (context) => {
  const server = await uploadToServer(context);
  server.keepReply = { isKept: false };
  for (let answers = 0; answers < 15; answers++) await answerUnread();
  assert.equal(server.files.length, 1 + 10);
});

test("after an outage that lost nothing, the page is only redrawn", async (context) => {
  const server = await uploadToServer(context);
  const source = get(["fit", "source"]);
  server.keepReply = { problem: "The server cannot reach Redis." };
  await answerUnread();
  assert.equal(get(["fit", "source"]), source);

  server.keepReply = { isKept: true };
  context.mock.timers.tick(2000);
  await settle();
  assert.notEqual(get(["fit", "source"]), source);
  assert.deepEqual(get(["fit", "source"]), source);
  assert.equal(server.files.length, 1);
});
