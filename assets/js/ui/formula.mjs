// Typeset mathematics. dcc.Markdown would typeset even after it has left the page, which logs errors.

const h = React.createElement;
const POLL_MS = 40;
const isLoaded = () => Boolean(window.MathJax?.typeset);

// `source` is LaTeX from analysis/latex.py, which lets no markup of a user's through.
export function Formula({ source }) {
  const box = React.useRef();
  const [isReady, setReady] = React.useState(isLoaded);
  React.useEffect(() => {
    if (isReady) return;
    const timer = setInterval(() => setReady(isLoaded()), POLL_MS);
    return () => clearInterval(timer);
  }, [isReady]);
  React.useLayoutEffect(() => {
    const element = box.current;
    if (!isReady || !element.isConnected) return;
    element.textContent = `\\[${source.replaceAll("\\\\\n", "\\\\[0.5em]\n")}\\]`;
    MathJax.typeset([element]);
    return () => MathJax.typesetClear([element]);
  }, [isReady, source]);
  // An empty Markdown is how Dash is asked to fetch its copy of MathJax.
  const loader = !isReady && h(dash_core_components.Markdown, { mathjax: true });
  return h("div", { className: "math" }, h("div", { ref: box }), loader);
}
