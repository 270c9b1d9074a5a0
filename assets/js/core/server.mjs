// Requests to the server, and the commands that change the workspace there.

import { base } from "./base.mjs";
import * as connection from "./connection.mjs";
import { get, merge, notify, workspace } from "./store.mjs";

// These carry an edit, so they wait for a server that is away. The others' senders decide.
const EDITS = /^(command|editor|fit)\//;

export function request(route, body) {
  const send = EDITS.test(route) ? connection.persist : connection.send;
  return send(`${base()}_epidash/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });
}

// Resolves to the answer, or to {problem}; `failed` marks a problem that a retry may cure.
export async function post(route, body) {
  try {
    const response = await request(route, body);
    if (response.ok) return await response.json();
    if (response.status === 413) return { problem: "That is too large for the server." };
    const { problem = `The server answered with error ${response.status}.` } = await response
      .json()
      .catch(() => ({}));
    return { problem, failed: response.status !== 400 };
  } catch {
    return { problem: connection.trouble(), failed: true };
  }
}

// What the user changed while a command waited is kept. Where the command changed the same
// part, it runs again on what the user has now.
async function run(name, argument) {
  const [sent, waits] = [workspace(), connection.waits()];
  const reply = await post(`command/${name}`, { workspace: sent, argument });
  if (reply.problem || waits === connection.waits()) return reply;
  const edited = Object.keys(reply.workspace).filter((key) => get([key]) !== sent[key]);
  if (edited.some((key) => JSON.stringify(reply.workspace[key]) !== JSON.stringify(sent[key])))
    return run(name, argument);
  edited.forEach((key) => delete reply.workspace[key]);
  return reply;
}

// Commands run one after another, each on the workspace that the last one left.
let queue = Promise.resolve();

export function attempt(name, argument) {
  queue = queue.then(async () => {
    const reply = await run(name, argument);
    if (reply.problem) return reply.problem;
    merge({ ...reply.workspace, notices: [], edits: (get(["edits"]) ?? 0) + 1 });
    if (reply.notice) notify(reply.notice);
    return undefined;
  });
  return queue;
}

// Like `attempt`, which resolves to what went wrong if anything did, but also shows it.
export async function command(name, argument) {
  const problem = await attempt(name, argument);
  if (problem) notify(problem, "error");
  return problem;
}
