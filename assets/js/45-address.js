// Keeps the address bar and the browser's history in step with the state.
(() => {
  "use strict";
  const { get, set, notify, attempt, base, useValue } = epidash;
  // Safari refuses more than a hundred history updates in a short time.
  const LEAST_GAP_MS = 350;
  const KEY_PAUSE_MS = 1000;
  // A frame shares its host's history, so an embed leaves its address alone.
  const isFramed = window.self !== window.top;

  let pages = [];
  let fragment = "";
  let timer;
  let writtenAt = -Infinity;
  let isOpening = true;

  // One drag, one click or one run of key presses is one gesture, and makes one history entry.
  let gestures = 0;
  let lastKey = { at: 0 };
  const gesture = () => `${gestures} ${get(["edits"])}`;
  let writtenGesture, pendingGesture;
  function newGesture() {
    flush();
    gestures++;
  }
  addEventListener("pointerdown", newGesture, true);
  addEventListener("focusin", newGesture, true);
  addEventListener("keydown", ({ timeStamp }) => {
    if (timeStamp - lastKey.at > KEY_PAUSE_MS) newGesture();
    lastKey = { at: timeStamp };
  }, true);

  const pathOf = (page) => base() + (page === pages[0] ? "" : page);
  const address = (page = get(["page"])) => `${location.origin}${pathOf(page)}${fragment && `#${fragment}`}`;

  function flush() {
    if (isFramed || pendingGesture === undefined) return;
    clearTimeout(timer);
    if (address() !== location.href) {
      const continues = isOpening || pendingGesture === writtenGesture;
      history[continues ? "replaceState" : "pushState"](null, "", address());
      writtenGesture = isOpening ? undefined : pendingGesture;
      writtenAt = performance.now();
    }
    isOpening = false;
    pendingGesture = undefined;
  }

  function showAddress(link) {
    if (pendingGesture !== gesture()) flush();
    fragment = link;
    pendingGesture = gesture();
    clearTimeout(timer);
    const wait = pendingGesture === writtenGesture ? writtenAt + LEAST_GAP_MS - performance.now() : 0;
    if (wait > 0) timer = setTimeout(flush, wait);
    else flush();
  }

  async function openAddress() {
    clearTimeout(timer);
    pendingGesture = writtenGesture = undefined;
    const { hash, search, pathname } = location;
    const wanted = pathname.slice(pathname.startsWith(base()) ? base().length : 1).replace(/\/$/, "");
    const problem = await (hash.length > 1 ? attempt("open_link", hash) : attempt("open_query", search));
    if (problem && get(["scenario"])) {
      // The work on screen stays, so the address has to go back to it.
      history.replaceState(null, "", address());
    } else {
      if (problem) await attempt("open_query", "");
      isOpening = true;
      // Half-typed text belongs to the state that was left.
      set(["resets"], Date.now());
      if (get(["scenario"])) set(["page"], pages.includes(wanted) ? wanted : pages[0]);
    }
    if (problem) notify(problem, "error");
  }

  epidash_widgets.Start = function Start(props) {
    React.useEffect(() => {
      pages = props.pages;
      epidash.startMirrors();
      addEventListener("popstate", openAddress);
      openAddress();
    }, []);
    return null;
  };

  function goTo(page) {
    if (page === get(["page"])) return;
    flush();
    set(["notices"], []);
    set(["page"], page);
    if (!isFramed) history.pushState(null, "", address());
  }

  epidash_widgets.PageLink = function PageLink({ page, children }) {
    const isCurrent = useValue(["page"]) === page;
    useValue(["live", "link"]);
    function onClick(event) {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      goTo(page);
    }
    return React.createElement("a", { href: address(page), "aria-current": isCurrent ? "page" : undefined, onClick }, children);
  };

  // The address of exactly what is on screen, even if the last edit's answer is still on its way.
  async function shareLink() {
    const reply = await epidash.post("link", { workspace: epidash.workspace() });
    if (reply.problem) notify(reply.problem, "error");
    return reply.link && `${location.origin}${pathOf(get(["page"]))}#${reply.link}`;
  }

  Object.assign(epidash, { showAddress, shareLink, goTo });
})();
