// Starts the panel, or says why it cannot. A file of its own, since inline script is forbidden.

/** @param {string} message */
function say(message) {
  const status = document.getElementById("boot-status");
  if (status) status.textContent = message;
}

/**
 * Takes Bitbucket's answer to a sign-in out of the address bar and the tab's history, and hands it
 * to `src/web/browser/callback.rs`. Returns whether this window was opened only for that.
 */
function takeCallback() {
  const { search, pathname, hash } = location;
  const query = new URLSearchParams(search);
  if (!query.has("code") && !query.has("state")) return false;
  history.replaceState(null, "", pathname + hash);
  if (!query.get("state")?.startsWith("window-")) {
    document.documentElement.dataset.callback = search;
    return false;
  }
  new BroadcastChannel("bitbucket-invites.sign-in.v1").postMessage(search);
  return true;
}

/** A panic ends in a trap, after which the panel's memory cannot be trusted. @param {unknown} error */
function stopAfterCrash(error) {
  const template = document.querySelector("template");
  if (!(error instanceof WebAssembly.RuntimeError) || !template) return;
  template.remove();
  // Whatever of the panel still runs must send nothing more.
  const policy = { httpEquiv: "Content-Security-Policy", content: "connect-src 'none'" };
  document.head.append(Object.assign(document.createElement("meta"), policy));
  document.body.replaceChildren(template.content);
  document.querySelector("button")?.addEventListener("click", () => location.reload());
  document.querySelector("pre")?.append(document.documentElement.dataset.panic ?? `${error}`);
  document.querySelector("h1")?.focus();
}

async function boot() {
  // A static host may not send frame-ancestors, and a page cannot declare it for itself.
  if (window.top !== window.self)
    return say("This panel does not run inside a frame. Open it in a tab of its own.");
  if (takeCallback()) {
    say("You can close this window, and go on in the tab where you began.");
    return window.close();
  }
  if (typeof WebAssembly !== "object")
    return say("This panel needs WebAssembly, which this browser has switched off.");

  addEventListener("error", (event) => stopAfterCrash(event.error));
  addEventListener("unhandledrejection", (event) => stopAfterCrash(event.reason));
  const { js = "", wasm = "" } = /** @type {HTMLElement} */ (document.querySelector("script[data-wasm]"))
    .dataset;
  try {
    /** @type {{ default: (options: { module_or_path: string }) => Promise<unknown> }} */
    const panel = await import(js);
    await panel.default({ module_or_path: wasm });
  } catch (error) {
    say(`The panel could not be loaded. Check your network and reload, or try a current browser. (${error})`);
  }
}

await boot();
