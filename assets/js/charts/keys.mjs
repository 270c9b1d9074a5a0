// Keys for what Plotly offers only to a mouse: zooming, panning and hiding curves.

const HELP = "+ and − zoom, ← and → move, 0 resets, 1 to 9 hide a curve";
const MOVES = {
  "+": [0, 0.5],
  "=": [0, 0.5],
  "-": [0, 2],
  ArrowLeft: [-0.25, 1],
  ArrowRight: [0.25, 1],
};

function move(plot, [shift, scale]) {
  const axis = plot._fullLayout.xaxis;
  const [low, high] = axis.range.map((end) => axis.r2l(end));
  const middle = (low + high) / 2 + shift * (high - low);
  const [from, to] = [-0.5, 0.5].map((side) => axis.l2r(middle + side * scale * (high - low)));
  // Plotly carries a zoom over to the next figure only if it takes it for the user's.
  plot._fullLayout._guiEditing = true;
  Plotly.relayout(plot, { "xaxis.range[0]": from, "xaxis.range[1]": to });
  plot._fullLayout._guiEditing = false;
}

function toggle(plot, place) {
  const chosen = plot.querySelectorAll(".legend .traces")[place]?.__data__[0].trace;
  if (!chosen) return;
  const together = plot._fullData.filter(
    (t) => t.index === chosen.index || (t.legendgroup && t.legendgroup === chosen.legendgroup),
  );
  Plotly.restyle(
    plot,
    { visible: chosen.visible === true ? "legendonly" : true },
    together.map((t) => t.index),
  );
}

function onKeyDown(event) {
  const { key, target, currentTarget } = event;
  const plot = currentTarget.querySelector(".js-plotly-plot");
  if (
    target !== currentTarget ||
    !plot?._fullLayout ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey
  )
    return;
  if (key in MOVES && !plot._fullLayout.xaxis.fixedrange) move(plot, MOVES[key]);
  else if (key === "0") plot.querySelector(".modebar-btn")?.click();
  else if (/^[1-9]$/.test(key)) toggle(plot, key - 1);
  else return;
  event.preventDefault();
  event.stopPropagation();
}

export const addChartKeys = (element) => {
  Object.assign(element, {
    tabIndex: 0,
    role: "group",
    ariaLabel: `Chart. ${HELP}`,
    onkeydown: onKeyDown,
  });
  element.dataset.keys = HELP;
};
