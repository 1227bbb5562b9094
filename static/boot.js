// Starts the panel, or says why it cannot. A file of its own, since inline script is forbidden.

/** @param {string} message */
function fail(message) {
  const status = document.getElementById("boot-status");
  if (status) status.textContent = message;
}

async function boot() {
  // A static host may not send frame-ancestors, and a page cannot declare it for itself.
  if (window.top !== window.self)
    return fail("This panel does not run inside a frame. Open it in a tab of its own.");
  if (typeof WebAssembly !== "object")
    return fail("This panel needs WebAssembly, which this browser has switched off.");

  const { js = "", wasm = "" } = /** @type {HTMLElement} */ (document.querySelector("script[data-wasm]"))
    .dataset;
  try {
    /** @type {{ default: (options: { module_or_path: string }) => Promise<unknown> }} */
    const panel = await import(js);
    await panel.default({ module_or_path: wasm });
  } catch (error) {
    fail(
      `The panel could not be loaded. Check your network and reload, or try a current browser. (${error})`,
    );
  }
}

await boot();
