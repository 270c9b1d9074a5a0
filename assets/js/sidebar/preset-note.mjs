// The preset's status and note, which give way once the run is no longer the preset's.

import { useValue } from "../core/store.mjs";

const h = React.createElement;

/**
 * Lays both notes in one place and shows one, so that a drag does not move the sliders below.
 * @param {object} props
 * @param {string} props.status Such as "published".
 * @param {string} props.meaning What the status means.
 * @param {string} props.note
 */
export function PresetNote({ status, meaning, note }) {
  const isChanged = Boolean(useValue(["live", "changedChoices", "preset"]));
  const changedNote = useValue(["live", "startSentence"]);
  const badge = h("span", { className: `badge ${status}`, title: meaning }, status);
  const changedBadge = h("span", { className: "badge" }, "changed");
  return h(
    "div",
    { className: "preset-note" },
    h("p", { "aria-hidden": isChanged }, badge, " ", note),
    h(
      "p",
      { className: "changed-note", "aria-hidden": !isChanged },
      changedBadge,
      " ",
      changedNote,
    ),
  );
}
