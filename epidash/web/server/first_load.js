// Inline in the page, because it deals with the other scripts and styles failing to arrive.
// Nothing has been entered yet, so the cure is to load the page again once they can be had.
(() => {
  "use strict";
  const RETRY_MS = 2000;
  const missing = new Set();
  function onError({ target }) {
    const address =
      target.src || (["stylesheet", "modulepreload"].includes(target.rel) && target.href);
    if (address && address.startsWith(`${location.origin}/`)) missing.add(address);
  }
  async function retry() {
    // One lost module also fails the entry, so the entry's arrival alone would prove nothing.
    for (const address of missing) {
      const response = await fetch(address, { signal: AbortSignal.timeout(10000) }).catch(
        () => undefined,
      );
      if (!response?.ok) return setTimeout(retry, RETRY_MS);
    }
    location.reload();
  }
  addEventListener("error", onError, true);
  addEventListener("DOMContentLoaded", () => {
    removeEventListener("error", onError, true);
    if (!missing.size) return;
    const message = Object.assign(document.createElement("p"), {
      role: "alert",
      style: "margin: 2rem; font-family: system-ui, sans-serif",
    });
    message.textContent = "The connection broke while epidash was loading. Trying again…";
    document.getElementById("react-entry-point").hidden = true;
    document.getElementById("connection").replaceWith(message);
    setTimeout(retry, RETRY_MS);
  });
})();

// Plotly measures each text once and keeps the result, so a page must never change its font.
// An @font-face rule could swap it in at any time. Here it is used only if it comes before Dash starts.
(() => {
  "use strict";
  const PATIENCE_MS = 2000;
  const font = new FontFace("Inter", `url("${document.currentScript.dataset.font}")`, {
    weight: "100 900",
    display: "swap",
  });
  const arrival = font.load().catch(() => undefined);

  /**
   * Waits briefly for Inter, and leaves the page in the system's font if it is late or lost.
   * @returns {Promise<void>} Resolves once the page's font is final.
   */
  window.epidashSettleFont = async () => {
    await Promise.race([arrival, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
    if (font.status === "loaded") document.fonts.add(font);
  };
})();
