import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { session } from "../../../../assets/js/lib/storage.mjs";
import {
  BLANK,
  FakeTab,
  STORAGE_KEY,
  linkTo,
  provideStorage,
  scenarioOf,
  stepOf,
} from "./fake-tab.mjs";

// The populations of the user's own scenario, and of a step after the student has changed it.
const OWN = 4321;
const CHANGED = 77;
const OWN_WORK = { ...BLANK, scenario: scenarioOf(OWN) };

/** @param {string} name */
const pin = (name) => ({ name, scenario: scenarioOf(1) });

/** A tab that went from Explore to the list, then to step 1, and changed the step's scenario. */
function tabInLesson(ownWork = OWN_WORK, options = {}) {
  const tab = new FakeTab("explore", ownWork, options);
  tab.goTo("learn");
  tab.openStep(1);
  tab.edit({ scenario: scenarioOf(CHANGED) });
  tab.receiveLink();
  return tab;
}

beforeEach(() => provideStorage("working"));

test("entering a lesson sets the user's work aside", () => {
  const tab = tabInLesson();
  assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
  assert.equal(tab.machine.phase, "inLesson");
  assert.deepEqual(tab.machine.saved.own, OWN_WORK);
});

test("moving between steps leaves the user's work aside", () => {
  const tab = tabInLesson();
  tab.openStep(2);
  assert.deepEqual(tab.shown, ["learn", 2, 2]);
  assert.deepEqual(tab.machine.saved, { own: OWN_WORK, step: stepOf(2) });
});

test("another page shows the user's work, and Learn returns to the step", () => {
  const tab = tabInLesson();
  tab.goTo("explore");
  assert.deepEqual(tab.shown, ["explore", OWN, undefined]);
  tab.edit({ scenario: scenarioOf(5) });
  tab.goTo("compare");
  tab.goTo("learn");
  assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
  tab.goTo("explore");
  assert.deepEqual(tab.shown, ["explore", 5, undefined]);
});

test("leaving makes one history entry, which gets the link of the user's work", () => {
  const tab = tabInLesson();
  const entries = tab.history.length;
  tab.goTo("explore");
  tab.receiveLink();
  assert.equal(tab.history.length, entries + 1);
  assert.deepEqual(tab.address, { page: "explore", hash: linkTo(OWN_WORK) });
  assert.equal(tab.dispatch("linkArrived").replaceAddress, false);
});

test("leaving for the list forgets the step", () => {
  const tab = tabInLesson();
  tab.dispatch("listChosen");
  assert.deepEqual(tab.shown, ["learn", OWN, undefined]);
  assert.equal(tab.machine.phase, "outside");
  assert.equal(tab.machine.saved.step, undefined);
});

test("carrying makes the step's scenario the user's own, also across a reload", () => {
  const tab = tabInLesson({ ...OWN_WORK, pins: [pin("mine")] });
  tab.dispatch("carryChosen");
  tab.goTo("fit");
  assert.deepEqual(tab.shown, ["fit", CHANGED, undefined]);
  assert.deepEqual([tab.machine.phase, tab.machine.isAddressStale], ["outside", true]);
  tab.reload();
  assert.deepEqual(tab.shown, ["fit", CHANGED, undefined]);
  assert.deepEqual(tab.workspace.pins, [pin("mine")]);
});

test("an R0 that the user holds is set aside, and never applied to a carried scenario", () => {
  const held = { r0: 3, rates: { beta: 0.5 } };
  const tab = tabInLesson({ ...OWN_WORK, held });
  tab.goTo("explore");
  assert.deepEqual(tab.workspace.held, held);
  const carrying = tabInLesson({ ...OWN_WORK, held });
  carrying.edit({ held: {} });
  carrying.dispatch("carryChosen");
  assert.deepEqual(carrying.workspace.held, {});
});

test("a step that arrives after the user has left waits on the Learn page", () => {
  const tab = new FakeTab("learn", OWN_WORK);
  tab.goTo("explore");
  tab.openStep(1);
  assert.deepEqual(tab.shown, ["explore", OWN, undefined]);
  tab.goTo("learn");
  assert.deepEqual(tab.shown, ["learn", 1, 1]);
});

test("the presentation shows the step, and any exit from it leads to Learn", () => {
  const tab = tabInLesson();
  tab.goTo("present");
  tab.reload();
  assert.deepEqual(tab.shown, ["present", CHANGED, 1]);
  tab.goTo("explore");
  assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
});

test("pins from the lesson join the user's own, and the rest stay with the step", () => {
  const tab = tabInLesson({ ...OWN_WORK, pins: [pin("mine")] });
  tab.edit({ pins: [pin("mine"), pin("second")] });
  tab.goTo("explore");
  assert.deepEqual(tab.workspace.pins, [pin("mine"), pin("second")]);
  assert.equal(tab.wasWarnedOfPins, false);

  tab.goTo("learn");
  tab.edit({ pins: [pin("third")] });
  tab.goTo("explore");
  assert.deepEqual(tab.workspace.pins, [pin("mine"), pin("second")]);
  assert.deepEqual(tab.machine.saved.step?.pins, [pin("third")]);
  assert.equal(tab.wasWarnedOfPins, true);
});

test("Back and Forward show what each history entry holds", () => {
  const tab = tabInLesson();
  tab.goTo("explore");
  tab.receiveLink();
  tab.moveInHistory(-1);
  assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
  tab.moveInHistory(1);
  assert.deepEqual(tab.shown, ["explore", OWN, undefined]);
  tab.moveInHistory(-2);
  assert.deepEqual(tab.shown, ["learn", OWN, undefined]);
});

test("after Back to the list, Learn shows the list again", () => {
  const tab = tabInLesson();
  tab.moveInHistory(-1);
  tab.goTo("explore");
  tab.goTo("learn");
  assert.deepEqual(tab.shown, ["learn", OWN, undefined]);
});

test("a link that arrives after Back does not overwrite the older entry", () => {
  const tab = tabInLesson();
  tab.goTo("explore");
  tab.moveInHistory(-1);
  assert.equal(tab.dispatch("linkArrived").replaceAddress, false);
});

test("a reload in a lesson keeps both workspaces", () => {
  const tab = tabInLesson();
  tab.reload();
  assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
  tab.goTo("explore");
  assert.deepEqual(tab.shown, ["explore", OWN, undefined]);
});

test("a reload before the new link has arrived repeats the swap, in both directions", () => {
  const tab = tabInLesson();
  tab.goTo("explore");
  tab.reload();
  assert.deepEqual(tab.shown, ["explore", OWN, undefined]);
  tab.receiveLink();
  tab.goTo("learn");
  tab.reload();
  assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
});

test("a link straight to a lesson leaves a new user's workspace for the other pages", () => {
  const tab = new FakeTab("learn", stepOf(2));
  assert.deepEqual(tab.shown, ["learn", 2, 2]);
  tab.goTo("explore");
  assert.deepEqual(tab.workspace, BLANK);
});

test("a step's link on another page opens its scenario there", () => {
  const tab = new FakeTab("explore", stepOf(2));
  assert.deepEqual(tab.shown, ["explore", 2, undefined]);
});

test("a frame swaps although its address never changes, and leaves the history alone", () => {
  const tab = tabInLesson(OWN_WORK, { isFramed: true });
  tab.goTo("explore");
  assert.deepEqual(tab.shown, ["explore", OWN, undefined]);
  tab.receiveLink();
  tab.goTo("learn");
  tab.receiveLink();
  assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
  assert.deepEqual(tab.history, [{ page: "explore", hash: linkTo(OWN_WORK) }]);
});

for (const condition of /** @type {const} */ (["full", "blocked"])) {
  test(`with ${condition} storage, the user's work lasts until a reload`, () => {
    provideStorage(condition);
    const tab = tabInLesson();
    tab.goTo("explore");
    assert.deepEqual(tab.shown, ["explore", OWN, undefined]);
    tab.goTo("learn");
    tab.receiveLink();
    tab.reload();
    assert.deepEqual(tab.shown, ["learn", CHANGED, 1]);
    tab.goTo("explore");
    assert.deepEqual(tab.workspace, BLANK);
  });
}

test("the storage holds the two workspaces and the outdated address, and nothing else", () => {
  const tab = tabInLesson();
  const step = tab.workspace;
  tab.goTo("explore");
  tab.reload();
  const outdated = `explore${linkTo(step)}`;
  assert.deepEqual(session.read(STORAGE_KEY), { own: OWN_WORK, step, outdated });
});

test("anything else in the storage counts as nothing set aside", () => {
  for (const text of ["{", "null", "7", '"text"']) {
    session.writeText(STORAGE_KEY, text);
    assert.deepEqual(new FakeTab("explore", OWN_WORK).machine.saved, { own: OWN_WORK });
  }
});
