"""Measures the text on a page as it is drawn."""

_SMALL_TEXTS = """least => {
  const found = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const texts = [...document.querySelectorAll("input[type=text]")].map((box) => [box, box.value]);
  while (walker.nextNode()) texts.push([walker.currentNode.parentElement, walker.currentNode.data]);
  for (const [element, text] of texts) {
    const isShown = element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
    // Plotly measures its labels in a picture far off the screen.
    const { width, right } = element.getBoundingClientRect();
    if (!text.trim() || !isShown || !width || right < 0) continue;
    const matrix = element.getScreenCTM?.();
    const scale = matrix ? Math.hypot(matrix.c, matrix.d) : 1;
    const size = parseFloat(getComputedStyle(element).fontSize) * scale;
    if (size < least - 0.01) found.push(`${text}: ${size.toFixed(2)} px`);
  }
  return found;
}"""


def texts_under(page, pixels):
    """Lists the visible texts that are smaller than `pixels`, after any scaling of an SVG."""
    return page.evaluate(_SMALL_TEXTS, pixels)
