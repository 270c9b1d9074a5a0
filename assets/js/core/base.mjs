// Where the app lies on its server.

/** @type {string | undefined} */
let prefix;

/**
 * The path that every address of the app starts with, such as "/" or "/epidash/".
 * @returns {string}
 */
export function base() {
  return (prefix ??= readPrefix());
}

/** @returns {string} The prefix in the settings that Dash writes into the page. */
function readPrefix() {
  const settings = document.getElementById("_dash-config")?.textContent;
  if (!settings) throw new Error("The page has no Dash settings.");
  return JSON.parse(settings).requests_pathname_prefix;
}
