// The card of an intervention, a campaign or a series. One that was just added takes the focus.

import { command } from "../core/server.mjs";
import { get, set, useValue } from "../core/store.mjs";

/** @import { Path } from "../core/state.d.ts" */

/**
 * Has the server add a change, and marks its card, which arrives later.
 * @param {string} choice As the command `add_change` reads it.
 */
export async function addChange(choice) {
  const before = changeKeys();
  if (await command("add_change", choice)) return;
  const added = changeKeys().find((key) => !before.includes(key));
  set(["addedChange"], added);
}

/** Names each of the scenario's changes by its path. */
function changeKeys() {
  const { interventions = [], pulses = [], series = {} } = get(["scenario"]);
  return Object.entries({ interventions, pulses, series }).flatMap(([list, changes]) =>
    Object.keys(changes).map((key) => ["scenario", list, key].join()),
  );
}

/**
 * Draws the frame around a change's controls.
 * @param {React.PropsWithChildren<{path: Path}>} props
 */
export function ChangeCard({ path, children }) {
  /** @type {React.RefObject<HTMLDivElement>} */
  const card = React.useRef(null);
  const isJustAdded = useValue(["addedChange"]) === path.join();
  React.useEffect(() => {
    if (!isJustAdded) return;
    const strength = card.current?.querySelector("[type=range], textarea");
    if (strength instanceof HTMLElement) strength.focus({ preventScroll: true });
    card.current?.scrollIntoView({ block: "nearest" });
    set(["addedChange"], undefined);
  }, [isJustAdded]);
  return React.createElement("div", { className: "change", ref: card }, children);
}
