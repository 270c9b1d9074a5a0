// Sharing what is on screen, as a link or a QR code.

import { shareLink } from "../core/address.mjs";
import { post } from "../core/server.mjs";
import { notify } from "../core/store.mjs";

const h = React.createElement;

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // The clipboard API is missing on a plain-HTTP classroom server.
    const box = Object.assign(document.createElement("textarea"), {
      value: text,
      className: "offscreen",
    });
    document.body.append(box);
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    return copied;
  }
}

export function CopyLink() {
  async function onClick() {
    const link = await shareLink();
    if (!link) return;
    const copied = await copy(link);
    notify(
      copied
        ? "Link copied. It opens exactly what you see."
        : "Copy the address bar: it holds the same link.",
    );
  }
  return h("button", { onClick }, "Copy link");
}

export function QrCode() {
  const dialog = React.useRef();
  const [image, setImage] = React.useState();
  async function onClick() {
    const link = await shareLink();
    const reply = link && (await post("qr", { argument: link }));
    if (!reply?.image) return reply && notify(reply.problem, "error");
    setImage(reply.image);
    dialog.current.showModal();
  }
  const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  const hint = isLocal
    ? "Phones cannot reach this address. Serve with --host 0.0.0.0 and open epidash by this computer's network address."
    : "Scan to open exactly what is on this screen.";
  return [
    h("button", { key: "open", onClick }, "QR code"),
    h(
      "dialog",
      {
        key: "code",
        ref: dialog,
        className: "qr",
        "aria-label": "QR code",
        onClick: () => dialog.current.close(),
      },
      image && h("img", { src: image, alt: "QR code of the link" }),
      h("p", null, hint),
      h("button", null, "Close"),
    ),
  ];
}
