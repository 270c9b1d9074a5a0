// Requests to the server, and the copies of the state that Dash callbacks follow.
(() => {
  "use strict";
  const { get, set, merge, notify, watch, workspace } = epidash;
  const TIMEOUT_MS = 20000;
  const OFFLINE = "The server cannot be reached.";

  const base = () =>
    JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;

  function request(route, body) {
    return fetch(`${base()}_epidash/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
  }

  // Resolves to the answer, or to {problem}; `failed` marks a problem that a retry may cure.
  async function post(route, body) {
    try {
      const response = await request(route, body);
      if (response.ok) return await response.json();
      if (response.status === 413) return { problem: "That is too large for the server." };
      return { problem: `The server answered with error ${response.status}.`, failed: true };
    } catch {
      return { problem: OFFLINE, failed: true };
    }
  }

  // Commands run one after another, each on the workspace that the last one left.
  let queue = Promise.resolve();
  function command(name, argument) {
    queue = queue.then(async () => {
      const reply = await post(`command/${name}`, { workspace: workspace(), argument });
      if (reply.problem) {
        notify(reply.problem, "error");
        return false;
      }
      merge({ ...reply.workspace, notices: [] });
      if (reply.notice) notify(reply.notice);
      return true;
    });
    return queue;
  }

  function mirror(name, select) {
    const text = () => JSON.stringify(select());
    const send = () => dash_clientside.set_props(`${name}-state`, { data: select() });
    watch(() => [text()], send);
    // A callback that was lost while the server was away has to be asked for again.
    watch(() => [get(["reconnections"])], () => name !== "page" && send());
  }

  function setup() {
    const { model, preset = null, country = null } = get(["scenario"]) ?? {};
    return model ? { model, preset, country } : null;
  }

  epidash_widgets.Start = function Start() {
    React.useEffect(() => {
      mirror("setup", setup);
      mirror("page", () => get(["page"]));
      (async () => {
        const opened = await command("open_query", location.search);
        if (!opened) {
          const notices = get(["notices"]);
          await command("open_query", "");
          set(["notices"], notices);
        }
        set(["page"], "explore");
      })();
    }, []);
    return null;
  };

  Object.assign(epidash, { base, request, post, command, mirror, setup });
})();
