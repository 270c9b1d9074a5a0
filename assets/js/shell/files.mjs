// Saving charts and files, and loading a file.

import { keepHidden } from "../charts/drawing.mjs";
import { command, post, request } from "../core/server.mjs";
import { get, notify, workspace } from "../core/store.mjs";
import { CloseMenu } from "../ui/menu.mjs";

const h = React.createElement;
const IMAGE = { width: 1100, height: 620 };
const REPORT_IMAGE = { width: 880, height: 500 };

function save(href, name) {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

/**
 * A picture cannot use the page's font, so its text is measured in one that its reader has.
 * @param {{font: object}} layout
 */
function inPortableFont(layout) {
  return { ...layout, font: { ...layout.font, family: "Arial, sans-serif" } };
}

// A chart on white at a fixed size, whatever the screen and theme, with its zoom and hidden curves.
function chartImage(id, figure, format) {
  const { data, layout } = structuredClone(keepHidden(id, figure));
  const onScreen = document.querySelector(`#${id} .js-plotly-plot`)?._fullLayout ?? {};
  for (const axis of Object.keys(layout).filter((key) => /^(xaxis|yaxis\d*)$/.test(key))) {
    if (layout[axis] && onScreen[axis]?.autorange === false)
      layout[axis].range = [...onScreen[axis].range];
  }
  const scale = format === "png" ? 2 : 1;
  return Plotly.toImage(
    { data, layout: { ...inPortableFont(layout), paper_bgcolor: "#fff" } },
    { format, scale, ...IMAGE },
  );
}

async function saveChart(format) {
  const drawn = [...document.querySelectorAll(".graph")].find(
    (graph) => graph.querySelector(".js-plotly-plot")?.data?.length,
  );
  if (!drawn) throw new Error("There is no chart on this page to save.");
  const { data, layout } = drawn.querySelector(".js-plotly-plot");
  const figure = get(["figures", drawn.id]) ?? JSON.parse(JSON.stringify({ data, layout }));
  save(await chartImage(drawn.id, figure, format), `epidash-${drawn.id}.${format}`);
}

async function reportChart() {
  const reply = await post("live/explore", { workspace: workspace() });
  if (reply.problem) throw new Error(reply.problem);
  // The whole run, whatever the zoom, since the text beside it describes all of it.
  const { data, layout } = reply.figures.curves;
  const address = await Plotly.toImage(
    { data, layout: inPortableFont(layout) },
    { format: "svg", ...REPORT_IMAGE },
  );
  return decodeURIComponent(address.slice(address.indexOf(",") + 1));
}

async function saveFile(kind) {
  const argument = kind === "report" ? await reportChart() : null;
  const response = await request(`export/${kind}`, { workspace: workspace(), argument });
  if (!response.ok) throw new Error(`The server answered with error ${response.status}.`);
  const name = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1];
  if (!name) throw new Error((await response.json()).problem);
  const address = URL.createObjectURL(await response.blob());
  save(address, name);
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

export function Download({ kind, children }) {
  const close = React.useContext(CloseMenu);
  function onClick() {
    close();
    const saving = kind === "png" || kind === "svg" ? saveChart(kind) : saveFile(kind);
    saving.catch((error) => notify(`Nothing was saved. ${error.message}`, "error"));
  }
  return h("button", { onClick }, children);
}

export function LoadFile({ maxBytes, children }) {
  const close = React.useContext(CloseMenu);
  const input = React.useRef();
  function onChange({
    target: {
      files: [file],
    },
  }) {
    close();
    const reader = new FileReader();
    reader.onload = () => command("load_file", reader.result.split(",")[1] ?? "");
    reader.onerror = () => notify(`${file.name} could not be read.`, "error");
    // One byte over the limit is enough for the server to refuse it in its own words.
    reader.readAsDataURL(file.slice(0, maxBytes + 1));
  }
  return [
    h("button", { key: "pick", onClick: () => input.current.click() }, children),
    h("input", {
      key: "file",
      ref: input,
      type: "file",
      accept: ".json,.txt",
      hidden: true,
      onChange,
    }),
  ];
}
