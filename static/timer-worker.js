// Timers for a batch that waits. A background tab's own timers are throttled; a worker's are not.

self.onmessage = (/** @type {MessageEvent<{ id: number, delay: number }>} */ { data: { id, delay } }) => {
  setTimeout(() => self.postMessage(id), delay);
};
