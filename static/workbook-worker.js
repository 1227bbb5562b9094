// Reads one workbook off the main thread. Answers with JSON, or with null if it cannot.

const READER = "./invites-workbook.js";

self.onmessage = async (/** @type {MessageEvent<Uint8Array>} */ { data }) => {
  try {
    /** @type {{ default: () => Promise<unknown>, read_workbook: (bytes: Uint8Array) => string }} */
    const reader = await import(READER);
    await reader.default();
    self.postMessage(reader.read_workbook(data));
  } catch {
    self.postMessage(null);
  }
};
