// Sharing what is on screen, as a link or a QR code.

import { describeLink, shareLink } from "../core/address.mjs";
import { post } from "../core/server.mjs";
import { notify } from "../core/store.mjs";
import { copyText } from "../lib/clipboard.mjs";
import { CloseMenu } from "../ui/menu.mjs";

/** @import { Reply } from "../core/server.mjs" */

const h = React.createElement;
const LOCAL_HOSTS = ["localhost", "127.0.0.1", "[::1]"];
const LOCAL_HINT =
  "Phones cannot reach this address. " +
  "Serve with --host 0.0.0.0 and open epidash by this computer's network address.";
const SCAN_HINT = "Scan to open exactly what is on this screen.";

/** The button that copies the link. */
export function CopyLink() {
  const closeMenu = React.useContext(CloseMenu);
  async function onClick() {
    closeMenu();
    const link = await shareLink();
    if (!link) return;
    const opens = describeLink() ?? "It opens exactly what you see.";
    if (await copyText(link)) notify(`Link copied. ${opens}`);
    else if (describeLink()) notify("The browser did not allow the link to be copied.", "error");
    else notify("Copy the address bar: it holds the same link.");
  }
  return h("button", { onClick }, "Copy link");
}

/** The button that shows the link as a QR code, and its dialog. */
export function QrCode() {
  /** @type {React.RefObject<HTMLDialogElement>} */
  const ref = React.useRef(null);
  const closeMenu = React.useContext(CloseMenu);
  const [image, setImage] = React.useState("");
  async function open() {
    const link = await shareLink();
    if (!link) return;
    /** @type {Reply<{image: string}>} */
    const reply = await post("qr", { argument: link });
    if (reply.problem !== undefined) return notify(reply.problem, "error");
    setImage(reply.image);
    ref.current?.showModal();
  }
  const dialog = h(
    "dialog",
    {
      ref,
      className: "qr",
      "aria-label": "QR code",
      onClick: () => ref.current?.close(),
      onClose: closeMenu,
    },
    image && h("img", { src: image, alt: "QR code of the link" }),
    h(
      "p",
      null,
      LOCAL_HOSTS.includes(location.hostname) ? LOCAL_HINT : (describeLink() ?? SCAN_HINT),
    ),
    h("button", null, "Close"),
  );
  return h(React.Fragment, null, h("button", { onClick: open }, "QR code"), dialog);
}
