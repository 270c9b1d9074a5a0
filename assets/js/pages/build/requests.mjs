// What the server does to the draft: it converts between text and tables, and makes repairs.

import { post } from "../../core/server.mjs";
import { get, merge, notify, set } from "../../core/store.mjs";
import { downloadBlob } from "../../lib/download.mjs";
import { editDraft, endGesture } from "./history.mjs";
import { nameOf } from "./tables/rows.mjs";

/** @import { Reply } from "../../core/server.mjs" */
/** @import { OpenedDraft, Tables, TextRepair } from "./types.d.ts" */

// As in workspace/build_state.py.
const TABLES_VERSION = 2;

/** The last change of "Shown as" that was sent to the server. */
let lastConversion = Promise.resolve();

/** Waits for any change of "Shown as". Whatever reads the whole draft must wait for this. */
export const afterConversions = () => lastConversion;

/** The parts of the draft that the server takes. */
export function draftForServer() {
  const draft = get(["draft"]);
  return { source: draft?.source, tables: draft?.tables };
}

/**
 * Posts the draft, and again if it was typed in meanwhile, so that a late answer never costs a
 * character. Gives nothing if there was a problem, which it shows.
 * @template Answer
 * @param {string} route
 * @param {object} [more] The request's other fields.
 * @returns {Promise<Answer | undefined>}
 */
async function postDraft(route, more) {
  for (;;) {
    const sent = get(["draft"]);
    /** @type {Reply<Answer>} */
    const reply = await post(route, { draft: draftForServer(), ...more });
    if (reply.problem !== undefined) {
      notify(reply.problem, "error");
      return undefined;
    }
    if (sent === get(["draft"])) return reply;
  }
}

/**
 * Asks for the draft's text with the tables' changes written in, and its tables read afresh.
 * @param {TextRepair} [repair] A repair to make first.
 * @returns {Promise<OpenedDraft | undefined>}
 */
async function reread(repair) {
  await afterConversions();
  return postDraft("build/draft", { repair });
}

/**
 * Asks for the tables in this version's form.
 * @param {{row: number, show: string}} [choice] A change of "Shown as" to make first.
 * @returns {Promise<{tables: Tables} | undefined>}
 */
const convertTables = (choice) => postDraft("build/tables", { choice });

/**
 * Sets a parameter's "Shown as". The server converts its numbers.
 * @param {number} row
 * @param {string} show
 */
export function showParameterAs(row, show) {
  lastConversion = lastConversion.then(async () => {
    const reply = await convertTables({ row, show });
    if (reply) editDraft({ tables: reply.tables });
  });
  return lastConversion;
}

/**
 * Whether tables were kept from an earlier version, where their numbers had other units.
 * @param {Tables | undefined} tables
 */
export const isOutdated = (tables) => tables !== undefined && tables.version !== TABLES_VERSION;

/** Has the server convert outdated tables. It is no edit, so there is nothing to undo. */
export async function updateTables() {
  if (!isOutdated(get(["draft", "tables"]))) return;
  const reply = await convertTables();
  if (reply && isOutdated(get(["draft", "tables"]))) set(["draft", "tables"], reply.tables);
}

/**
 * Shows the draft as tables or as text.
 * @param {"tables" | "text"} form
 */
export async function showAs(form) {
  const reply = await reread();
  const draft = get(["draft"]);
  if (!reply || !draft) return;
  if (form === "tables" && reply.noTables) return notify(reply.noTables, "error");
  endGesture();
  const tables = form === "tables" ? reply.tables : undefined;
  merge({ notices: [], draft: { ...draft, source: reply.source, tables, formerNames: {} } });
}

/**
 * Has the server make a repair. The draft stays in the form that is on screen.
 * @param {TextRepair} repair
 */
export async function repairText(repair) {
  const reply = await reread(repair);
  if (!reply) return;
  const tables = get(["draft", "tables"]) && reply.tables;
  editDraft({ source: reply.source, tables, formerNames: {} });
}

/** Downloads the draft as a model file, which is named after the model. */
export async function saveDraft() {
  const reply = await reread();
  if (!reply) return;
  const name = reply.tables ? nameOf(reply.tables.about) : "";
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["model"];
  downloadBlob(new Blob([reply.source], { type: "application/toml" }), `${words.join("-")}.toml`);
}
