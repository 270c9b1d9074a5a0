// Typeset mathematics. dcc.Markdown would typeset even after it has left the page, and log errors.

const h = React.createElement;
const POLL_MS = 40;

const isMathJaxLoaded = () => Boolean(window.MathJax?.typeset);

/**
 * Typesets LaTeX.
 * @param {object} props
 * @param {string} props.source From analysis/latex.py, which lets no markup of a user's through.
 */
export function Formula({ source }) {
  /** @type {React.RefObject<HTMLDivElement>} */
  const ref = React.useRef(null);
  const [isReady, setReady] = React.useState(isMathJaxLoaded);
  React.useEffect(() => {
    if (isReady) return undefined;
    const timer = setInterval(() => setReady(isMathJaxLoaded()), POLL_MS);
    return () => clearInterval(timer);
  }, [isReady]);
  React.useLayoutEffect(() => {
    const element = ref.current;
    if (!isReady || !element?.isConnected) return undefined;
    const withSpacedLines = source.replaceAll("\\\\\n", "\\\\[0.5em]\n");
    element.textContent = `\\[${withSpacedLines}\\]`;
    MathJax.typeset([element]);
    return () => MathJax.typesetClear([element]);
  }, [isReady, source]);
  // An empty Markdown makes Dash fetch its copy of MathJax.
  const loader = !isReady && h(dash_core_components.Markdown, { mathjax: true });
  return h("div", { className: "math" }, h("div", { ref }), loader);
}
