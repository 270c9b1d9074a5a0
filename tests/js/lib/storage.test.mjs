import assert from "node:assert/strict";
import { test } from "node:test";

import { session } from "../../../assets/js/lib/storage.mjs";

/** @param {() => object} get What reading the global `sessionStorage` does. */
const provide = (get) =>
  Object.defineProperty(globalThis, "sessionStorage", { get, configurable: true });

test("blocked storage reads as empty and takes nothing", () => {
  provide(() => {
    throw new Error("blocked");
  });
  assert.equal(session.write("key", 1), false);
  assert.equal(session.read("key"), undefined);
});

test("a value that does not fit leaves no older one behind", () => {
  const items = new Map([["broken", "{"]]);
  /** @type {Pick<Storage, "getItem" | "setItem" | "removeItem">} */
  const small = {
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, text) {
      if (text.length > 10) throw new Error("full");
      items.set(key, text);
    },
  };
  provide(() => small);
  assert.equal(session.read("broken"), undefined);
  assert.equal(session.write("key", [1, 2]), true);
  assert.deepEqual(session.read("key"), [1, 2]);
  assert.equal(session.write("key", "more than ten letters"), false);
  assert.equal(session.read("key"), undefined);
});
