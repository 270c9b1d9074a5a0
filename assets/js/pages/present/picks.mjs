// Decides what the presentation shows: the teacher's picks, or else the usual choice.

import { useValue } from "../../core/store.mjs";

/** @import { CardTexts, Show } from "./state.d.ts" */

/** @typedef {{sliders: string[], cards: string[], show: Show}} Picks Sliders and cards by key. */

const roomForBoth = matchMedia("(min-width: 901px) and (min-height: 640px)");

/**
 * React hook: gives what is to be shown.
 * @returns {Picks}
 */
export function usePicks() {
  const presentation = useValue(["live", "presentation"]);
  /** @type {CardTexts | undefined} */
  const cards = useValue(["live", "cards"]);
  const picked = useValue(["present"]);
  const wantsDiagram = useValue(["view", "quantity"]) === "diagram";
  const isByAge = Boolean(useValue(["live", "byAge"]));
  const hasRoom = React.useSyncExternalStore(watchRoom, () => roomForBoth.matches);
  const sliders = presentation?.sliders.map(({ key }) => key) ?? [];
  // They are kept while the same sliders are offered. Otherwise a slider would vanish as it was
  // dragged across its default value.
  const usualSliders = React.useMemo(() => presentation?.usualSliders ?? [], [sliders.join()]);
  // The pyramid takes the place of the diagram.
  const showForScreen = hasRoom && !isByAge ? "both" : "chart";
  const pickedShow = picked.show === "step" ? undefined : picked.show;
  return {
    sliders: keysToShow(sliders, picked.sliders, usualSliders),
    cards: keysToShow(Object.keys(cards ?? {}), picked.cards, presentation?.usualCards ?? []),
    show: pickedShow ?? (wantsDiagram ? "diagram" : showForScreen),
  };
}

/**
 * Lists the offered keys that were picked. It lists the usual ones if no choice has been made, or
 * if all the picks belong to another model.
 * @param {string[]} offered
 * @param {string[] | undefined} picked
 * @param {string[]} usual
 */
function keysToShow(offered, picked, usual) {
  if (picked?.length === 0) return [];
  const known = offered.filter((key) => picked?.includes(key));
  return known.length > 0 ? known : offered.filter((key) => usual.includes(key));
}

/**
 * Calls back when the screen gains or loses the room for both the chart and the diagram.
 * @param {() => void} callback
 * @returns {() => void} Stops watching.
 */
function watchRoom(callback) {
  roomForBoth.addEventListener("change", callback);
  return () => roomForBoth.removeEventListener("change", callback);
}
