// Whether the app is embedded.

/** @returns {boolean} Whether the app runs in a frame of another page. */
export const isFramed = () => window.self !== window.top;
