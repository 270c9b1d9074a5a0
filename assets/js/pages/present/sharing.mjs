// Sharing the presentation: its QR code, its link, and the HTML that embeds it in a course page.

import { pause } from "../../charts/player.mjs";
import { workspaceLink } from "../../core/address.mjs";
import { base } from "../../core/base.mjs";
import { get, notify, set } from "../../core/store.mjs";
import { copyText } from "../../lib/clipboard.mjs";
import { CopyLink, QrCode } from "../../shell/share.mjs";
import { CopyBox } from "../../ui/copy-box.mjs";
import { CloseMenu, Menu } from "../../ui/menu.mjs";
import { Sheet } from "../../ui/sheet.mjs";
import { isStepShown } from "./step-actions.mjs";

const h = React.createElement;

/**
 * The buttons that share what is on the stage.
 * @param {{sliders: string[]}} props The keys of the sliders shown.
 */
export function Sharing({ sliders }) {
  const [uncopiedCode, setUncopiedCode] = React.useState("");
  const copyByHand =
    uncopiedCode &&
    h(
      Sheet,
      { title: "Embed code", onClose: () => setUncopiedCode("") },
      h(CopyBox, { text: uncopiedCode, label: "Embed code" }),
    );
  return h(
    "div",
    { className: "sharing", onClickCapture: () => storeView(sliders) },
    h(QrCode),
    h(Menu, { label: "Share" }, h(CopyLink), h(CopyEmbedCode, { onRefused: setUncopiedCode })),
    copyByHand,
  );
}

/** Gives the address to share. A lesson's step opens on Learn, for each student to answer. */
export async function stageLink() {
  if (!isStepShown()) return workspaceLink();
  const { id = "", step = 1 } = get(["lesson"]);
  const query = new URLSearchParams({ lesson: id, step: String(step) });
  return `${location.origin}${base()}learn?${query}`;
}

/**
 * Pauses, and puts the day and the sliders shown into the workspace, which a link stores. The day
 * is not kept there all the time, because each change of the workspace is a request.
 * @param {string[]} sliders
 */
function storeView(sliders) {
  if (!get(["live", "presentation"])) return;
  pause();
  set(["present"], { ...get(["present"]), sliders, day: get(["day"]) });
}

/**
 * The button that copies the embed code.
 * @param {{onRefused: (code: string) => void}} props Gets the code if the browser will not copy it.
 */
function CopyEmbedCode({ onRefused }) {
  const closeMenu = React.useContext(CloseMenu);
  async function onClick() {
    const link = await workspaceLink();
    if (!link) return;
    const code = embedCode(link);
    const isCopied = await copyText(code);
    closeMenu();
    if (isCopied) notify("Embed code copied. Paste it into the HTML of your course page.");
    else onRefused(code);
  }
  return h("button", { onClick }, "Copy embed code");
}

/**
 * Writes the HTML of a frame that shows a link.
 * @param {string} link
 */
function embedCode(link) {
  return (
    `<iframe src="${link}" title="Epidemic model" width="800" height="500" ` +
    `style="max-width: 100%; border: 0" allow="fullscreen" loading="lazy"></iframe>`
  );
}
