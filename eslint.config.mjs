import { readdirSync } from "node:fs";

import js from "@eslint/js";
import { importX } from "eslint-plugin-import-x";
import globals from "globals";

const ROOT = `${import.meta.dirname}/assets/js`;
// Each of these imports only from those after it.
const LAYERS = ["main.mjs", "pages", "shell", "sidebar", "charts", "ui", "core", "lib"];

const layerZones = LAYERS.slice(1).map((layer, index) => ({
  target: `${ROOT}/${layer}`,
  from: LAYERS.slice(0, index + 1).map((higher) => `${ROOT}/${higher}`),
  message: `Imports go one way: ${LAYERS.join(" > ")}.`,
}));
const pageZones = readdirSync(`${ROOT}/pages`).map((page) => ({
  target: `${ROOT}/pages/${page}`,
  from: `${ROOT}/pages`,
  except: [`./${page}`],
  message: "No page imports a page. Move what they share to a lower layer.",
}));

const FROM_DASH = [
  "React",
  "ReactDOM",
  "Plotly",
  "MathJax",
  "dash_clientside",
  "dash_core_components",
];
const dashGlobals = Object.fromEntries(FROM_DASH.map((name) => [name, "readonly"]));

export default [
  js.configs.recommended,
  {
    plugins: { "import-x": importX },
    languageOptions: { globals: { ...globals.browser, ...dashGlobals } },
    rules: {
      "no-empty": ["error", { allowEmptyCatch: true }],
      "no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "import-x/named": "error",
      "import-x/namespace": "error",
      "import-x/no-unresolved": "error",
      "import-x/no-cycle": "error",
      "import-x/no-restricted-paths": ["error", { zones: [...layerZones, ...pageZones] }],
      // A browser does not guess the ending of a file's name.
      "import-x/extensions": ["error", "ignorePackages"],
    },
  },
  { files: ["tests/js/**"], languageOptions: { globals: globals.node } },
];
