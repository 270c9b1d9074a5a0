// The presentation's keys, and the key that opens it from any page.

import { focusPlayButton } from "../../charts/player-controls.mjs";
import { moveBy, showDay, togglePlaying } from "../../charts/player.mjs";
import { get } from "../../core/store.mjs";
import { isFramed } from "../../lib/frame.mjs";
import {
  enterPresentation,
  isPresenting,
  leavePresentation,
  toggleFullScreen,
} from "./navigation.mjs";
import { goBack, goForward, isStepShown } from "./step-actions.mjs";

/** @typedef {(() => void) | undefined} KeyAction Undefined leaves the key to the browser. */

const TEXT_INPUTS = "textarea, select, input:not([type=range], [type=checkbox], [type=radio])";
const STOPS_WITH_SHIFT = 10;
/** @type {Record<string, KeyAction>} A clicker sends one of these pairs. */
const STEP_KEYS = { PageDown: goForward, PageUp: goBack, ArrowRight: goForward, ArrowLeft: goBack };

/** Starts to listen for the keys. */
export function listenForKeys() {
  // Captured, so that the Esc which closes a menu is seen while the menu is still open.
  addEventListener("keydown", onKeyDown, { capture: true });
}

/**
 * Gives the focus back to Play after a mouse click on a button. Space would otherwise press that
 * button again.
 * @param {React.MouseEvent} event
 */
export function refocusAfterClick({ detail: clicks, target }) {
  if (clicks === 0 || !(target instanceof Element) || !target.closest("button, dialog")) return;
  setTimeout(() => {
    if (!hasOpenOverlay()) focusPlayButton();
  });
}

/**
 * Acts on a key, unless the user is typing or a dialog or a menu is open.
 * @param {KeyboardEvent} event
 */
function onKeyDown(event) {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  // A browser's autofill sends this event without a key.
  if (!key || !get(["page"]) || ctrlKey || metaKey || altKey) return;
  if (!(target instanceof Element) || hasOpenOverlay()) return;
  // A clicker has to work after a number was typed, too.
  if (takesText(target) && !key.startsWith("Page")) return;
  const action = isPresenting() ? actionOnStage(event, target) : actionElsewhere(event);
  if (!action) return;
  event.preventDefault();
  action();
}

/**
 * Gives what a key does outside the presentation.
 * @param {KeyboardEvent} event
 * @returns {KeyAction}
 */
function actionElsewhere({ key, shiftKey }) {
  return key.toLowerCase() === "p" && !shiftKey ? enterPresentation : undefined;
}

/**
 * Gives what a key does in the presentation. A focused slider or button keeps its own keys.
 * @param {KeyboardEvent} event
 * @param {Element} focused
 * @returns {KeyAction}
 */
function actionOnStage({ key, shiftKey, repeat }, focused) {
  const stops = shiftKey ? STOPS_WITH_SHIFT : 1;
  /** @type {Record<string, KeyAction>} */
  const moves = {
    ArrowLeft: () => moveBy(-stops),
    ArrowRight: () => moveBy(stops),
    Home: () => showDay(0),
    End: () => showDay(undefined),
  };
  if (isStepShown()) {
    const action = actionOnStep(key, focused);
    // A key that is held down must not run through the answers.
    if (action) return repeat ? () => {} : action;
  } else if (key in moves) {
    return focused.matches("[type=range]") ? undefined : moves[key];
  }
  if (repeat) return undefined;
  if (key === " ") return focused.matches("button") ? undefined : togglePlaying;
  if (key === "Escape") return isFramed() ? undefined : leavePresentation;
  return key.toLowerCase() === "f" ? toggleFullScreen : undefined;
}

/**
 * Gives what a key does on a lesson's step.
 * @param {string} key
 * @param {Element} focused
 * @returns {KeyAction}
 */
function actionOnStep(key, focused) {
  if (key === " ") return focused.matches("button") ? undefined : goForward;
  if (key.startsWith("Arrow") && focused.matches("[type=range]")) return undefined;
  return STEP_KEYS[key];
}

/**
 * Tells whether letters can be typed into an element.
 * @param {Element} element
 */
function takesText(element) {
  const isEditable = element instanceof HTMLElement && element.isContentEditable;
  return isEditable || element.matches(TEXT_INPUTS);
}

/** Tells whether a dialog or a menu is open. */
function hasOpenOverlay() {
  return document.querySelector("dialog[open], .menu-items") !== null;
}
